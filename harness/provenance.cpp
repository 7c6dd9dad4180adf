#include "harness/provenance.hpp"

#include <fmt/format.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <fstream>

#include "bwtlab/core/instruction_set.hpp"
#include "harness/build_facts.hpp"
#include "harness/probes.hpp"
#include "harness/trial.hpp"
#include "support/sha256.hpp"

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

}  // namespace

Json describe_build() {
  return {{"version", kBuildFacts.version},
          {"commit", or_null(kBuildFacts.commit)},
          {"compiler", kBuildFacts.compiler},
          {"flags", without_paths(kBuildFacts.flags)},
          {"instruction_set", to_string(active_instruction_set())},
          {"libraries", Json::parse(kBuildFacts.libraries)}};
}

Json describe_machine() {
  utsname kernel{};
  uname(&kernel);
  std::string system = system_fact("/etc/os-release", "PRETTY_NAME").value_or("");
  std::erase(system, '"');
  Json machine = {{"id", nullptr},
                  {"cpu", or_null(system_fact("/proc/cpuinfo", "model name").value_or(""))},
                  {"architecture", kernel.machine},
                  {"cores", available_cores()},
                  {"memory_bytes", sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE)},
                  {"cache_bytes", caches()},
                  {"huge_pages", or_null(huge_page_mode())},
                  {"system", or_null(system)},
                  {"kernel", kernel.release}};
  support::Sha256 sha256;
  sha256.add(detail::as_bytes(format_json(machine)));
  machine["id"] = sha256.finish().substr(0, 12);
  return machine;
}

}  // namespace bwtlab::harness
