#pragma once

#include <map>
#include <string>

#include "datasets/store.hpp"
#include "harness/bench/plan.hpp"

namespace bwtlab::harness {

struct Sources {
  /// By the names of the datasets, after stand-ins have replaced any.
  std::map<std::string, datasets::DataFile> files;
  /// For each dataset that could not be had.
  std::map<std::string, std::string> stand_ins;
  /// A paragraph for each dataset that generated data stands in for.
  std::string notes;
};

/// Gets the data of all workloads, so that no download can fail after an hour of measuring. Without
/// a network, a workload's dataset may become the experiment's stand-in.
Sources obtain_sources(const Experiment& experiment, std::vector<Workload>& workloads,
                       const datasets::Notify& notify);

}  // namespace bwtlab::harness
