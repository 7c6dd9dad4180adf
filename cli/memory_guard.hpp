#pragma once

#include <cstdint>
#include <string>

namespace bwtlab::cli {

/// Enforces a memory cap during its lifetime. A process that reaches the cap discards its
/// unfinished outputs, says why, and ends with status 1. That covers what no estimate can: a pipe,
/// a decompressor's window, the records' names. Create at most one, before any thread starts.
class MemoryGuard {
 public:
  /// Clear `counts_files` for a cgroup's limit, since a cgroup can reclaim file-backed pages.
  MemoryGuard(std::uint64_t cap, bool counts_files, unsigned threads, const std::string& message);
  MemoryGuard(const MemoryGuard&) = delete;
  MemoryGuard& operator=(const MemoryGuard&) = delete;
  ~MemoryGuard();

  /// False if the process was already above `cap`. The guard then allows a little more, so that the
  /// command can find out how much it needs.
  static bool keeps(std::uint64_t cap);
  static void set_message(const std::string& message);
};

}  // namespace bwtlab::cli
