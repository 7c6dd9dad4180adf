#include "harness/bench/rounds.hpp"

#include <algorithm>

#include "harness/records/plots.hpp"
#include "harness/records/run_json.hpp"

namespace bwtlab::harness {
namespace {

// Three rounds give an interval of 2.5 deviations to each side, and ten give 0.7.
constexpr RunCount kDefaultRuns{3, 10};
constexpr double kDefaultBudget = 10;
// Cold files and pages cost a longer run less than the machine's noise does.
constexpr double kLongestWarmUp = 10;

std::uint64_t affordable_runs(const Experiment& experiment, const CaseRuns& one) {
  if (one.failed()) return 0;
  double spent = 0;
  for (const Run& run : one.runs) spent += run.wall_seconds;
  const auto done = static_cast<double>(one.runs.size());
  const double most = std::min(static_cast<double>(run_count(experiment, one.variant).most),
                               budget_of(experiment) / spent * done);
  return static_cast<std::uint64_t>(std::max(0.0, most - done));
}

bool has_any(const std::vector<std::uint64_t>& counts) {
  return std::ranges::any_of(counts, [](std::uint64_t count) { return count > 0; });
}

Json json_of(const CaseRuns& one) {
  return {{"label", one.variant.label()},
          {"runs", harness::json_of(one.runs)},
          {"has_fixed_runs", one.variant.repetitions.has_value()},
          {"precision", one.variant.precision}};
}

}  // namespace

RunCount run_count(const Experiment& experiment, const Variant& variant) {
  if (variant.repetitions) return {*variant.repetitions, *variant.repetitions};
  const std::uint64_t least = experiment.repetitions.value_or(kDefaultRuns.least);
  return {least, experiment.precision ? kMostRepetitions
                                      : experiment.repetitions.value_or(kDefaultRuns.most)};
}

double budget_of(const Experiment& experiment) {
  return experiment.precision ? experiment.time_budget : kDefaultBudget;
}

std::vector<std::uint64_t> runs_wanted(const Experiment& experiment,
                                       const std::vector<CaseRuns>& cases) {
  std::vector<std::uint64_t> wanted;
  for (const CaseRuns& one : cases) {
    const std::uint64_t least = run_count(experiment, one.variant).least;
    wanted.push_back(one.failed() ? 0 : least - std::min<std::uint64_t>(least, one.runs.size()));
  }
  if (has_any(wanted)) return wanted;
  std::ranges::transform(cases, wanted.begin(),
                         [&](const CaseRuns& one) { return affordable_runs(experiment, one); });
  if (!experiment.precision || !has_any(wanted)) return wanted;
  Json own = Json::array();
  for (const CaseRuns& one : cases) own.push_back(json_of(one));
  return call_python("runs_wanted", {{"cases", own},
                                     {"affordable", wanted},
                                     {"precision", *experiment.precision},
                                     {"baseline", experiment.baseline}});
}

bool is_warm_up(const Outcome& first) {
  return first.is_ok() && first.wall_seconds < kLongestWarmUp;
}

Json json_of(const std::vector<CaseRuns>& cases) {
  Json list = Json::array();
  for (const CaseRuns& one : cases) {
    if (one.described.not_installed.empty()) list.push_back(json_of(one));
  }
  return list;
}

}  // namespace bwtlab::harness
