#include "support/usage.hpp"

#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

namespace bwtlab::support {
namespace {

rusage usage_of(int whom) {
  rusage usage{};
  getrusage(whom, &usage);
  return usage;
}

double to_seconds(const timeval& time) {
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) * 1e-6;
}

CpuSeconds cpu_seconds_of(int whom) {
  const rusage usage = usage_of(whom);
  return {to_seconds(usage.ru_utime), to_seconds(usage.ru_stime)};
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

std::optional<std::uint64_t> status_bytes(const std::string& process, std::string_view key) {
  const std::optional<std::string> kibibytes = system_fact("/proc/" + process + "/status", key);
  return kibibytes ? std::optional(std::stoull(*kibibytes) * 1024) : std::nullopt;
}

std::optional<std::uint64_t> current_rss_bytes() { return status_bytes("self", "VmRSS"); }

std::optional<std::uint64_t> anonymous_bytes() {
  malloc_trim(0);
  const auto kibibytes = system_fact("/proc/self/smaps_rollup", "Anonymous");
  return kibibytes ? std::optional(std::stoull(*kibibytes) * 1024) : std::nullopt;
}

std::uint64_t faulted_bytes() { return usage_of(RUSAGE_SELF).ru_minflt * sysconf(_SC_PAGESIZE); }

std::optional<std::uint64_t> peak_rss_bytes() {
  // Not getrusage for this process: its figure starts from the size of whoever started it.
  const std::optional<std::uint64_t> own = status_bytes("self", "VmHWM");
  if (!own) return std::nullopt;
  return std::max<std::uint64_t>(*own, usage_of(RUSAGE_CHILDREN).ru_maxrss * 1024);
}

CpuSeconds own_cpu_seconds() { return cpu_seconds_of(RUSAGE_SELF); }

CpuSeconds child_cpu_seconds() { return cpu_seconds_of(RUSAGE_CHILDREN); }

}  // namespace bwtlab::support
