// What a process can measure of itself.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "bwtlab/core/options.hpp"
#include "bwtlab/io/detail/file.hpp"

namespace bwtlab::harness {

/// The value after `key` in a file of "key: value" lines, such as /proc/cpuinfo.
std::optional<std::string> system_fact(const std::string& file, std::string_view key);

std::optional<std::uint64_t> current_rss_bytes();

/// The larger of this process's peak and that of any program it has run and waited for.
std::optional<std::uint64_t> peak_rss_bytes();

/// What this process has held so far, and will add in code, stacks and a buffer for its output.
std::uint64_t process_overhead();

/// What it can still allocate under a cap on its resident memory.
std::uint64_t room_within(std::uint64_t cap);

/// User and system time of the programs that this process has run and waited for.
double child_cpu_seconds();

/// Counts an event in user code, in this thread and in all threads and programs started later.
class EventCounter {
 public:
  /// Page faults are counted by the kernel itself, so they work where hardware events do not.
  enum class Event { cache_misses, page_faults };

  explicit EventCounter(Event event);

  /// Why nothing can be counted, or "".
  const std::string& obstacle() const { return obstacle_; }
  /// Nothing if the counter could not run the whole time.
  std::optional<std::uint64_t> read() const;

 private:
  detail::Descriptor counter_;
  std::string obstacle_;
};

/// Adds up the time spent in each phase.
class PhaseClock : public Observer {
 public:
  using Phases = std::vector<std::pair<std::string, double>>;

  void phase(std::string_view name) override;
  /// Ends the current phase and gives them all, in the order they first began.
  const Phases& finish();

 private:
  Phases phases_;
  std::optional<std::size_t> current_;
  std::chrono::steady_clock::time_point since_;
};

}  // namespace bwtlab::harness
