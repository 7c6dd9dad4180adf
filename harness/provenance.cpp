#include "harness/provenance.hpp"

#include <fmt/format.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <fstream>

#include "bwtlab/core/detail/width.hpp"
#include "bwtlab/core/instruction_set.hpp"
#include "harness/build_facts.hpp"
#include "harness/dataset_names.hpp"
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

Json find_build() {
  return {{"version", kBuildFacts.version},
          {"commit", or_null(kBuildFacts.commit)},
          {"executable", support::sha256_of_file("/proc/self/exe")},
          {"compiler", kBuildFacts.compiler},
          {"flags", without_paths(kBuildFacts.flags)},
          {"instruction_set", nullptr},
          {"libraries", Json::parse(kBuildFacts.libraries)}};
}

Json find_machine() {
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
  machine["id"] = support::sha256_of(format_json(machine)).substr(0, 12);
  return machine;
}

}  // namespace

const Json& describe_machine() {
  static const Json machine = find_machine();
  return machine;
}

Json describe_case(const Heat& heat, const Contender& contender, const Input& input,
                   const std::string& how_measured) {
  static const Json build = find_build();
  const Entry& entry = *contender.entry;
  Params params = contender.params;
  if (params.contains("lcp") && params["lcp"] == 0) params.erase("bytes");
  if (params.contains("bytes")) {
    params["bytes"] = detail::resolve_width(static_cast<unsigned>(params["bytes"]), input.counts.n);
  }
  Json record = {{"task", entry.task},
                 {"algorithm", entry.name},
                 {"origin", to_string(entry.origin)},
                 {"params", json_params(params)},
                 {"threads", contender.threads},
                 {"dataset", dataset_label(heat.dataset)},
                 {"prefix", heat.prefix},
                 {"n", input.counts.n},
                 {"input",
                  {{"digest", input.strings.digest},
                   {"kind", to_string(input.strings.kind)},
                   {"strings", input.counts.strings},
                   {"sigma", input.counts.sigma}}},
                 {"build", build},
                 {"machine", describe_machine()["id"]}};
  record["build"]["instruction_set"] = to_string(contender.instruction_set());
  if (contender.instruction_set_limit)
    record["instruction_set_limit"] = to_string(*contender.instruction_set_limit);
  if (!entry.caveat.empty()) record["caveat"] = entry.caveat;
  if (params.contains("bytes") && input.answers.lcp_digest.empty()) record["check"] = "sampled";
  if (entry.program_digest) record["program"] = entry.program_digest();
  record["fingerprint"] = support::sha256_of(format_json(record) + how_measured);
  // It tells two files of one name from one file that has changed.
  if (is_own_file(heat.dataset))
    record["source"] =
        support::sha256_of(std::filesystem::weakly_canonical(heat.dataset).native()).substr(0, 12);
  return record;
}

}  // namespace bwtlab::harness
