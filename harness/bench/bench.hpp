#pragma once

#include <string>

#include "datasets/store.hpp"
#include "harness/bench/plan.hpp"
#include "harness/bench/rerun.hpp"
#include "harness/records/results.hpp"

namespace bwtlab::harness {

// NOLINTNEXTLINE(bugprone-exception-escape): a Json allocates as it is destroyed.
struct BenchOutcome {
  /// Paragraphs on what was left out or replaced.
  std::string notes;
  /// The workloads that ran, as the function `tables` of plots/ takes them.
  Json workloads = Json::array();
  /// Whether any answer was wrong or any entry crashed.
  bool faulty = false;
  /// A race in which every entry was unsupported, or "".
  std::string idle_race;
};

/// Gets the data, runs each case of the shard that `results` lacks, and saves them after every run.
BenchOutcome run_experiment(const Plan& plan, Shard shard, const Invocation& invocation,
                            ResultsFile& results, const datasets::Notify& notify);

}  // namespace bwtlab::harness
