#pragma once

#include <cstdint>
#include <string>

namespace bwtlab::cli {

/// While it lives, a process that reaches the cap discards its unfinished outputs, says why, and
/// ends with status 1. That holds the cap where no estimate can: for a pipe, a decompressor's
/// window, the records' names. A process has at most one, from before it starts any thread.
class MemoryGuard {
 public:
  /// A cgroup takes back the pages of files when it must, so for its limit they do not count.
  MemoryGuard(std::uint64_t cap, bool counts_files, unsigned threads, const std::string& message);
  MemoryGuard(const MemoryGuard&) = delete;
  MemoryGuard& operator=(const MemoryGuard&) = delete;
  ~MemoryGuard();

  /// False for a cap that the process has passed already. It is then stopped a little later, so
  /// that it can find out what it needs.
  static bool keeps(std::uint64_t cap);
  static void set_message(const std::string& message);
};

}  // namespace bwtlab::cli
