#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "harness/inputs.hpp"
#include "harness/json.hpp"
#include "harness/registry.hpp"

namespace bwtlab::harness {

/// An entry with all its settings.
struct Contender {
  const Entry* entry;
  Params params;
  unsigned threads;
  /// Whether it was asked for by name, rather than as one of all its task's entries.
  bool named = true;
  /// Whether its misses are simulated where there are no counters.
  bool simulate = true;
  std::optional<InstructionSet> instruction_set_limit;

  /// The one that it runs with here.
  InstructionSet instruction_set() const {
    return std::min(active_instruction_set(),
                    instruction_set_limit.value_or(InstructionSet::avx512));
  }
  /// "wavefront batch=64, 2 threads". It leaves out the task's parameters, which rivals share.
  std::string label() const;
};

struct TrialSettings {
  double timeout_seconds;
  std::optional<std::uint64_t> memory_limit;
  bool count_misses = false;
  /// A command to run the worker under.
  std::vector<std::string> wrapper;
};

/// Runs a contender once in a fresh process, in the empty `folder`, and then checks its outputs.
/// Returns the measured fields of a record; those of a run that is not `ok` are null.
Json run_trial(const Contender& contender, const Input& input, const TrialSettings& settings,
               const std::filesystem::path& folder);

/// Those fields for a run that failed.
Json failure(const std::string& status, const std::string& reason);

/// A reason as a record may hold it: absolute paths are cut to their last part.
std::string without_paths(const std::string& reason);

}  // namespace bwtlab::harness
