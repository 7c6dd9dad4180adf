#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "datasets/store.hpp"
#include "harness/bench/plan.hpp"
#include "harness/bench/rerun.hpp"

namespace bwtlab::harness {

struct SlurmSettings {
  /// By default one for each workload, up to a hundred.
  std::optional<std::uint64_t> shards;
  /// For sbatch. They come last, and so override ours.
  std::vector<std::string> options;
  bool fresh = false;
};

/// Runs the shards as a job array, each on a node to itself, and waits for them all. Returns their
/// folders, which lie in `folder`. It cancels the job and throws Error after an interrupt, or if
/// the job can never start.
std::vector<std::filesystem::path> run_on_slurm(const Plan& plan, const SlurmSettings& settings,
                                                const Invocation& invocation,
                                                const datasets::Notify& notify);

}  // namespace bwtlab::harness
