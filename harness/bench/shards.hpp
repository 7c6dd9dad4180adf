// The parts of an experiment: which are done, and joining them.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "harness/bench/plan.hpp"
#include "harness/records/results.hpp"

namespace bwtlab::harness {

/// Makes the `experiment` of a results file that of this shard. It keeps the list of the other
/// shards that were finished there, if they are of the same plan.
void note_shard(Json& described, const Plan& plan, Shard shard, bool finished);

struct Collected {
  std::uint64_t runs = 0;
  std::uint64_t faults = 0;
  std::uint64_t unsupported = 0;
  std::uint64_t machines = 0;
  /// A sentence for each part that could not be read, and one for the shards that are not whole.
  std::vector<std::string> gaps;
};

/// Adds the runs of all parts to `results`, each once, and saves it. Throws FileError, with nothing
/// saved, for shards of different plans or if no part can be read.
Collected collect(const std::vector<std::filesystem::path>& parts, ResultsFile& results);

}  // namespace bwtlab::harness
