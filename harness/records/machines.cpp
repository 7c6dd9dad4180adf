#include "harness/records/machines.hpp"

#include <fmt/format.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <cmath>
#include <fstream>

#include "bwtlab/core/options.hpp"
#include "support/sha256.hpp"
#include "support/usage.hpp"

namespace bwtlab::harness {
namespace {

std::string first_line(const std::string& file) {
  std::string line;
  std::ifstream lines(file);
  std::getline(lines, line);
  return line;
}

Json caches() {
  Json sizes = Json::object();
  for (int index = 0;; ++index) {
    const std::string folder = fmt::format("/sys/devices/system/cpu/cpu0/cache/index{}/", index);
    const std::string size = first_line(folder + "size");
    if (size.empty()) return sizes;
    if (first_line(folder + "type") == "Instruction") continue;
    sizes["L" + first_line(folder + "level")] = std::stoull(size) * 1024;
  }
}

// The file lists all modes, with the chosen one in brackets.
std::string huge_page_mode() {
  const std::string modes = first_line("/sys/kernel/mm/transparent_hugepage/enabled");
  const std::size_t start = modes.find('[') + 1;
  return modes.substr(start, modes.find(']') - start);
}

bool are_alike(const Json& machine, const Json& other) {
  constexpr double kDrift = 0.01;
  const Json memory = machine.value("memory_bytes", Json());
  const Json other_memory = other.value("memory_bytes", Json());
  if (!memory.is_number() || !other_memory.is_number()) return false;
  for (const char* fact :
       {"cpu", "architecture", "cores", "cache_bytes", "huge_pages", "system", "kernel"}) {
    if (machine.value(fact, Json()) != other.value(fact, Json())) return false;
  }
  return std::abs(memory.get<double>() - other_memory.get<double>()) <=
         kDrift * memory.get<double>();
}

Json find_machine() {
  utsname kernel{};
  uname(&kernel);
  std::string system = support::system_fact("/etc/os-release", "PRETTY_NAME").value_or("");
  std::erase(system, '"');
  Json machine = {
      {"id", nullptr},
      {"cpu", or_null(support::system_fact("/proc/cpuinfo", "model name").value_or(""))},
      {"architecture", kernel.machine},
      {"cores", available_cores()},
      {"memory_bytes", sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE)},
      {"cache_bytes", caches()},
      {"huge_pages", or_null(huge_page_mode())},
      {"system", or_null(system)},
      {"kernel", kernel.release}};
  // The id rounds memory up to a power of 1.41, so that a small drift keeps it. The kernel reports
  // somewhat less than is installed, so usual sizes are not near a step.
  Json coarse = machine;
  coarse["memory_bytes"] = std::ceil(2 * std::log2(machine["memory_bytes"].get<double>()));
  machine["id"] = support::sha256_of(format_json(coarse)).substr(0, 12);
  return machine;
}

}  // namespace

const Json& describe_machine() {
  static const Json machine = find_machine();
  return machine;
}

std::string id_among(const Json& machines, const Json& machine) {
  for (const Json& known : machines) {
    if (are_alike(known, machine)) return known["id"];
  }
  return machine["id"];
}

}  // namespace bwtlab::harness
