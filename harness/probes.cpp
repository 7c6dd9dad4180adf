#include "harness/probes.hpp"

#include <linux/perf_event.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <system_error>

namespace bwtlab::harness {
namespace {

std::optional<std::uint64_t> own_status_bytes(std::string_view key) {
  const std::optional<std::string> kibibytes = system_fact("/proc/self/status", key);
  return kibibytes ? std::optional(std::stoull(*kibibytes) * 1024) : std::nullopt;
}

rusage usage_of_children() {
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  return usage;
}

double seconds(const timeval& time) {
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) * 1e-6;
}

}  // namespace

std::optional<std::string> system_fact(const std::string& file, std::string_view key) {
  constexpr std::string_view kSeparators = " \t:=";
  std::ifstream lines(file);
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with(key) || line.find_first_of(kSeparators, key.size()) != key.size())
      continue;
    return line.substr(std::min(line.size(), line.find_first_not_of(kSeparators, key.size())));
  }
  return std::nullopt;
}

std::optional<std::uint64_t> current_rss_bytes() { return own_status_bytes("VmRSS"); }

std::optional<std::uint64_t> peak_rss_bytes() {
  // Not getrusage for this process: its figure starts from the size of whoever started it.
  const std::optional<std::uint64_t> own = own_status_bytes("VmHWM");
  if (!own) return std::nullopt;
  return std::max<std::uint64_t>(*own, usage_of_children().ru_maxrss * 1024);
}

std::uint64_t process_overhead() { return peak_rss_bytes().value_or(0) + (3 << 20); }

std::uint64_t room_within(std::uint64_t cap) { return cap - std::min(cap, process_overhead()); }

double child_cpu_seconds() {
  const rusage usage = usage_of_children();
  return seconds(usage.ru_utime) + seconds(usage.ru_stime);
}

EventCounter::EventCounter(Event event) {
  perf_event_attr wanted{};
  wanted.size = sizeof wanted;
  wanted.type = PERF_TYPE_HARDWARE;
  wanted.config = PERF_COUNT_HW_CACHE_MISSES;
  if (event == Event::page_faults) {
    wanted.type = PERF_TYPE_SOFTWARE;
    wanted.config = PERF_COUNT_SW_PAGE_FAULTS;
  }
  wanted.read_format = PERF_FORMAT_TOTAL_TIME_ENABLED | PERF_FORMAT_TOTAL_TIME_RUNNING;
  wanted.inherit = 1;
  wanted.exclude_kernel = 1;
  wanted.exclude_hv = 1;
  const auto opened = syscall(SYS_perf_event_open, &wanted, 0, -1, -1, PERF_FLAG_FD_CLOEXEC);
  if (opened >= 0) {
    counter_ = detail::Descriptor(static_cast<int>(opened));
  } else if (errno == ENOENT || errno == ENODEV || errno == EOPNOTSUPP) {
    obstacle_ = "this machine has no hardware counters";
  } else {
    obstacle_ = "perf_event_open failed: " + std::generic_category().message(errno);
  }
}

std::optional<std::uint64_t> EventCounter::read() const {
  struct {
    std::uint64_t count;
    std::uint64_t enabled;
    std::uint64_t running;
  } reading{};
  const bool whole = counter_ && ::read(counter_.get(), &reading, sizeof reading) == sizeof reading;
  return whole && reading.running == reading.enabled ? std::optional(reading.count) : std::nullopt;
}

void PhaseClock::phase(std::string_view name) {
  finish();
  const auto known = std::find_if(phases_.begin(), phases_.end(),
                                  [&](const auto& one) { return one.first == name; });
  current_ = known - phases_.begin();
  if (known == phases_.end()) phases_.emplace_back(name, 0);
}

const PhaseClock::Phases& PhaseClock::finish() {
  const auto now = std::chrono::steady_clock::now();
  if (current_) phases_[*current_].second += std::chrono::duration<double>(now - since_).count();
  current_.reset();
  since_ = now;
  return phases_;
}

}  // namespace bwtlab::harness
