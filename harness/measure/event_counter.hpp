// Counting the cache misses of a run.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "bwtlab/io/file.hpp"

namespace bwtlab::harness {

/// An event as perf_event_open takes it.
struct Event {
  std::uint32_t type;
  std::uint64_t config;
  std::string name;
  /// The cache whose misses it counts.
  std::string level;
};

/// The events that may count cache misses on a processor, the best first. Linux's generic one
/// counts the last level on Intel, but L2 on AMD and L1 on Arm. `vendor` is as in /proc/cpuinfo, or
/// "Arm".
std::vector<Event> miss_events(const std::string& vendor, unsigned family);

/// The first of this machine's that can be counted, or else the last.
const Event& miss_event();

/// Counts an event in user code, in this thread and in all threads and programs started later.
class EventCounter {
 public:
  explicit EventCounter(const Event& event);

  /// Why nothing can be counted, or "".
  const std::string& obstacle() const { return obstacle_; }
  /// Nothing if the counter could not run the whole time.
  std::optional<std::uint64_t> read() const;

 private:
  Descriptor counter_;
  std::string obstacle_;
};

}  // namespace bwtlab::harness
