#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include "harness/measure/event_counter.hpp"

namespace bwtlab::harness {

/// Counts a worker's cache misses, and those of its programs, only while it is switched on.
class MissMeter {
 public:
  enum class Source { none, counter, cachegrind };

  /// Cachegrind must write its profiles to the current folder, under this name and a process's id.
  static constexpr const char* kProfile = "cachegrind.out.";

  explicit MissMeter(Source source);

  void switch_to(bool on);
  /// What the counter has read so far. Nothing if it could not run the whole time.
  std::optional<std::uint64_t> counted() const;

  /// What cachegrind counted for a worker in that folder, which has ended.
  static std::optional<std::uint64_t> simulated_in(const std::filesystem::path& folder);
  /// Whether two of its programs' processes ran one command, as a child does that calls no exec.
  static bool has_forked_in(const std::filesystem::path& folder);

 private:
  bool is_on() const { return switches_ % 2 == 1; }

  Source source_;
  std::optional<EventCounter> counter_;
  std::optional<std::uint64_t> counted_;
  unsigned switches_ = 0;
};

}  // namespace bwtlab::harness
