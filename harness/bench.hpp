#pragma once

#include <filesystem>
#include <string>

#include "datasets/store.hpp"
#include "harness/experiment.hpp"

namespace bwtlab::harness {

struct BenchOutcome {
  /// One for each heat.
  std::string tables;
  /// Whether any answer was wrong or any entry crashed.
  bool faulty = false;
  bool any_ok = false;
};

/// Gets the data, runs every case, and keeps `folder`/results.json up to date as it goes.
BenchOutcome run_experiment(const Experiment& experiment, const std::filesystem::path& folder,
                            const datasets::Notify& notify);

}  // namespace bwtlab::harness
