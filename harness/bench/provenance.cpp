#include "harness/bench/provenance.hpp"

#include "harness/answers/dataset_names.hpp"
#include "harness/records/build_facts.hpp"
#include "harness/records/json.hpp"
#include "support/sha256.hpp"

// bwtlab_add_command defines it.
extern "C" [[gnu::weak]] const char* bwtlab_own_commit();

namespace bwtlab::harness {
namespace {

Build find_build() {
  return {.version = kBuildFacts.version,
          .commit = kBuildFacts.commit,
          .own_commit = bwtlab_own_commit != nullptr ? bwtlab_own_commit() : "",
          .executable = support::sha256_of_file("/proc/self/exe"),
          .harness = kBuildFacts.harness_digest,
          .compiler = kBuildFacts.compiler,
          .flags = without_paths(kBuildFacts.flags),
          .libraries = Json::parse(kBuildFacts.libraries)};
}

Settings recorded_settings(const Contender& contender, std::uint64_t n) {
  Settings settings = contender.settings;
  if (settings.contains("lcp") && !settings["lcp"].is_set()) settings.erase("bytes");
  if (settings.contains("bytes")) settings["bytes"] = resolve_width(settings["bytes"].count(), n);
  for (const Parameter& parameter : contender.entry->all_parameters()) {
    if (parameter.is_recorded_only_if_set && !settings[parameter.name].is_set())
      settings.erase(parameter.name);
    if (!parameter.names_a_file) continue;
    const std::filesystem::path file = settings.extract(parameter.name).mapped().text();
    if (!file.empty())
      settings[parameter.name] =
          file.filename().native() + "@" + support::sha256_of_file(file).substr(0, 12);
  }
  return settings;
}

}  // namespace

Case describe_case(const Heat& heat, const Contender& contender, const Input& input,
                   const std::string& machine, const std::string& how_measured) {
  static const Build build = find_build();
  const Entry& entry = *contender.entry;
  const Task& task = find_task(entry.task);
  const Counts& counts = input.counts();
  Case described{.task = entry.task,
                 .algorithm = entry.name,
                 .origin = std::string(to_string(entry.origin)),
                 .params = recorded_settings(contender, counts.n),
                 .threads = contender.threads,
                 .dataset = heat.label,
                 .prefix = heat.prefix,
                 .n = counts.n,
                 .input = {input.strings().digest, std::string(to_string(input.strings().kind)),
                           counts.strings, counts.sigma, input.longest_string()},
                 .build = build,
                 .machine = machine,
                 .sidecar = contender.unproved ? "none" : "",
                 .caveat = entry.caveat,
                 .program = entry.program_digest ? entry.program_digest() : ""};
  if (const std::string obstacle = entry.why_unavailable(); !obstacle.empty())
    described.not_installed =
        entry.homepage.empty() ? without_paths(obstacle) : "from " + entry.homepage;
  described.build.instruction_set = to_string(contender.instruction_set());
  if (contender.instruction_set_limit)
    described.instruction_set_limit = to_string(*contender.instruction_set_limit);
  const std::vector<Role> outputs = task.wanted_outputs(contender.settings);
  if (contender.unchecked) {
    described.check = Case::kUnchecked;
  } else if (!task.reference.empty()) {
    described.check = task.check ? "" : "reference";
    described.reference = task.reference;
  } else if (task.descriptor.empty() && !input.lcp_digest() &&
             std::count(outputs.begin(), outputs.end(), Role::lcp) > 0) {
    described.check = "sampled";
  }
  described.fingerprint = support::sha256_of(identity_of(described) + std::to_string(heat.prefix) +
                                             task.revision + how_measured);
  // It tells two files of one name from one file that has changed.
  if (is_own_file(heat.dataset)) {
    std::error_code pipe;
    const std::filesystem::path place = std::filesystem::weakly_canonical(heat.dataset, pipe);
    described.source = support::sha256_of(pipe ? heat.dataset : place.native()).substr(0, 12);
  }
  return described;
}

}  // namespace bwtlab::harness
