#include "harness/measure/event_counter.hpp"

#include <linux/perf_event.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <system_error>

#include "support/usage.hpp"

namespace bwtlab::harness {

std::vector<Event> miss_events(const std::string& vendor, unsigned family) {
  const auto generic = [](const char* level) {
    return Event{PERF_TYPE_HARDWARE, PERF_COUNT_HW_CACHE_MISSES, "cache-misses", level};
  };
  constexpr unsigned kZen3 = 0x19;
  constexpr unsigned kZen5 = 0x1A;
  if (vendor == "GenuineIntel") return {generic("last level")};
  if (vendor == "Arm") {
    const std::uint64_t read_misses = PERF_COUNT_HW_CACHE_LL | PERF_COUNT_HW_CACHE_OP_READ << 8 |
                                      PERF_COUNT_HW_CACHE_RESULT_MISS << 16;
    return {{PERF_TYPE_HW_CACHE, read_misses, "LLC-load-misses", "last level"}, generic("L1")};
  }
  if (vendor != "AuthenticAMD") return {generic("unknown level")};
  if (family < kZen3 || family > kZen5) return {generic("L2")};
  // L3's own counters are shared by all processes. This one counts a core's fills from memory.
  return {{PERF_TYPE_RAW, 0x4844, "ls_any_fills_from_sys.dram_io_all", "last level"},
          generic("L2")};
}

const Event& miss_event() {
  static const Event chosen = [] {
    const auto fact = [](const char* key) { return support::system_fact("/proc/cpuinfo", key); };
    const std::vector<Event> events =
        miss_events(fact("vendor_id").value_or(fact("CPU implementer") ? "Arm" : ""),
                    std::strtoul(fact("cpu family").value_or("").c_str(), nullptr, 10));
    return *std::find_if(events.begin(), events.end() - 1,
                         [](const Event& one) { return EventCounter(one).obstacle().empty(); });
  }();
  return chosen;
}

EventCounter::EventCounter(const Event& event) {
  perf_event_attr wanted{};
  wanted.size = sizeof wanted;
  wanted.type = event.type;
  wanted.config = event.config;
  wanted.read_format = PERF_FORMAT_TOTAL_TIME_ENABLED | PERF_FORMAT_TOTAL_TIME_RUNNING;
  wanted.inherit = 1;
  wanted.exclude_kernel = 1;
  wanted.exclude_hv = 1;
  const auto opened = syscall(SYS_perf_event_open, &wanted, 0, -1, -1, PERF_FLAG_FD_CLOEXEC);
  if (opened >= 0) {
    counter_ = Descriptor(static_cast<int>(opened));
  } else if (errno == ENOENT || errno == ENODEV || errno == EOPNOTSUPP) {
    obstacle_ = "this machine has no hardware counters";
  } else if (errno == EACCES || errno == EPERM) {
    std::string level = "not known";
    std::ifstream("/proc/sys/kernel/perf_event_paranoid") >> level;
    obstacle_ = "this user may not read the hardware counters: kernel.perf_event_paranoid is " +
                level + "; they need 2 or less, and in a container the capability PERFMON";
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

}  // namespace bwtlab::harness
