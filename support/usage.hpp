// What a process can find out about itself and its system.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace bwtlab::support {

/// The value after `key` in a file of "key: value" lines, such as /proc/cpuinfo.
std::optional<std::string> system_fact(const std::string& file, std::string_view key);

/// A size in a process's status file, such as VmHWM. `process` is its number, or "self".
std::optional<std::uint64_t> status_bytes(const std::string& process, std::string_view key);

std::optional<std::uint64_t> current_rss_bytes();

/// Anonymous memory, counted page by page, after free memory has gone back to the system.
std::optional<std::uint64_t> anonymous_bytes();

/// The bytes of all pages that this process has touched for the first time, if none was huge.
std::uint64_t faulted_bytes();

/// The larger of this process's peak and that of any program it has run and waited for.
std::optional<std::uint64_t> peak_rss_bytes();

struct CpuSeconds {
  double user = 0;
  double system = 0;

  double sum() const { return user + system; }
};

CpuSeconds own_cpu_seconds();

/// Of the programs that this process has run and waited for.
CpuSeconds child_cpu_seconds();

}  // namespace bwtlab::support
