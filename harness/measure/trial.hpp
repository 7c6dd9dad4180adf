#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "bwtlab/core/instruction_set.hpp"
#include "harness/answers/inputs.hpp"
#include "harness/measure/trial_files.hpp"
#include "harness/records/contender.hpp"

namespace bwtlab::harness {

/// An entry with all its settings.
struct Variant {
  const Entry* entry;
  Settings settings;
  unsigned threads;
  /// Whether it was asked for by name, rather than as one of all its task's entries.
  bool named = true;
  /// Whether its misses are simulated where there are no counters.
  bool simulate = true;
  std::optional<InstructionSet> instruction_set_limit;
  /// Whether its answers are taken on trust.
  bool unchecked = false;
  /// Whether its BWTs come without their sidecars, so that it must prove them.
  bool unproved = false;
  /// As Race::repetitions.
  std::optional<std::uint64_t> repetitions;
  /// As Race::precision.
  double precision = 0;
  /// Whether the runs of its BWT are reported, since its race sets the order of the strings.
  bool counts_runs = false;
  /// As its race lists it.
  Contender contender;

  /// The instruction set that it uses on this machine.
  InstructionSet instruction_set() const {
    return std::min(active_instruction_set(),
                    instruction_set_limit.value_or(InstructionSet::avx512));
  }
  /// "wavefront batch=64, 2 threads". It leaves out the task's parameters, which rivals share.
  std::string label() const;
};

/// Runs a variant once in a fresh process, in the empty `folder`, and then checks its outputs: by
/// its task's check, and against the digests that `reference` has.
Outcome run_trial(const Variant& variant, Input& input, const TrialSettings& settings,
                  const std::filesystem::path& folder,
                  const std::map<std::string, std::string>& reference = {});

/// A reason as a record may hold it: absolute paths are cut to their last part.
std::string without_paths(const std::string& reason);

}  // namespace bwtlab::harness
