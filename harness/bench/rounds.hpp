// How often each case of a workload runs.
#pragma once

#include <cstdint>
#include <vector>

#include "harness/bench/experiment.hpp"
#include "harness/measure/trial.hpp"

namespace bwtlab::harness {

/// A case with its runs so far. They stop at the first that is not `ok`.
struct CaseRuns {
  const Variant& variant;
  Case described;
  std::vector<Run> runs;
  /// Whether it has run in this `bench`.
  bool is_warm = false;

  bool failed() const { return !runs.empty() && !runs.back().is_ok(); }
};

/// The runs that a case gets whatever they take, and the most that it can get.
struct RunCount {
  std::uint64_t least;
  std::uint64_t most;
};

RunCount run_count(const Experiment& experiment, const Variant& variant);

/// The most seconds that a case's runs may take, once it has its least number.
double budget_of(const Experiment& experiment);

/// In how many of the next rounds each case is to run, before this is asked again. The budget
/// counts the runs of an earlier `bench` too, so resuming does not spend it again.
std::vector<std::uint64_t> runs_wanted(const Experiment& experiment,
                                       const std::vector<CaseRuns>& cases);

/// Whether a case's first run was short enough to be taken for a warm-up, and done again.
bool is_warm_up(const Outcome& first);

/// As plots/ takes them. An entry that is not installed is named only in the summary.
Json json_of(const std::vector<CaseRuns>& cases);

}  // namespace bwtlab::harness
