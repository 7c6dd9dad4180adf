#include "harness/bench/sources.hpp"

#include <fmt/format.h>
#include "harness/answers/dataset_names.hpp"

namespace bwtlab::harness {

Sources obtain_sources(const Experiment& experiment, std::vector<Workload>& workloads,
                       const datasets::Notify& notify) {
  Sources sources;
  std::map<std::string, std::string>& stand_ins = sources.stand_ins;
  for (Workload& workload : workloads) {
    std::string& name = workload.dataset;
    const std::string asked = name;
    if (stand_ins.contains(name)) name = stand_ins[name];
    try {
      if (!sources.files.contains(name))
        sources.files[name] = get_dataset(name, notify, experiment.format);
    } catch (const datasets::DownloadError& error) {
      if (!experiment.offline.contains(name)) throw;
      const std::string& stand_in = stand_ins[name] = experiment.offline.at(name);
      notify(error.what());
      sources.notes +=
          fmt::format("{} could not be had, so generated data ran in its place: {}\n  {}\n\n", name,
                      stand_in, error.what());
      name = stand_in;
      sources.files[name] = get_dataset(name, notify, experiment.format);
    }
    if (name != asked) workload.label = dataset_label(name);
  }
  for (const auto& [name, file] : sources.files) {
    const auto recorded = experiment.input_digests.find(dataset_label(name));
    if (recorded == experiment.input_digests.end() ||
        recorded->second.find(file.digest) != std::string::npos)
      continue;
    throw Error(
        fmt::format("{}: it has SHA-256 {:.12}, but the experiment ran on {:.12}; to race it all "
                    "the same, remove the experiment's key 'record'",
                    name, file.digest, recorded->second));
  }
  return sources;
}

}  // namespace bwtlab::harness
