#include "harness/records/comparison.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <set>

#include "bwtlab/core/error.hpp"
#include "harness/records/statistics.hpp"
#include "support/words.hpp"

namespace bwtlab::harness {

namespace {

// The repetitions of one case on one machine.
struct Side {
  std::string failure;
  std::vector<double> seconds;
  std::vector<double> peaks;
  bool noisy = false;
  bool unchecked = false;
};

struct Compared {
  std::string label;
  std::map<std::string, Side> by_machine;
};

// An entry may have gained the parameter since the older results were made.
bool tells_apart(const Run& run, const std::string& name) {
  for (const Entry* entry : entries()) {
    if (entry->task != run.task || entry->name != run.algorithm) continue;
    for (const Parameter& parameter : entry->parameters) {
      if (parameter.name == name) return parameter.default_setting() != run.params.at(name);
    }
  }
  return run.params.at(name).is_set();
}

std::map<std::string, Compared> cases_of(const Results& results) {
  std::map<std::string, Compared> cases;
  for (const Run& run : results.runs) {
    std::string label = fmt::format("{} {}, {}, n={}", run.task, run.algorithm, run.dataset, run.n);
    for (const auto& [name, value] : run.params) {
      if (tells_apart(run, name)) label += fmt::format(" {}={}", name, value.text());
    }
    if (run.threads != 1) label += fmt::format(", {} threads", run.threads);
    if (!run.instruction_set_limit.empty()) label += ", up to " + run.instruction_set_limit;
    if (!run.sidecar.empty()) label += ", no sidecar";
    Compared& own = cases[label + run.input.digest];
    own.label = label;
    Side& side = own.by_machine[run.machine];
    side.noisy |= run.is_noisy();
    side.unchecked |= run.check == Case::kUnchecked;
    if (!run.is_ok()) {
      side.failure = to_string(run.status);
      continue;
    }
    side.seconds.push_back(run.raced_seconds());
    if (run.peak_rss_bytes) side.peaks.push_back(static_cast<double>(*run.peak_rss_bytes));
  }
  return cases;
}

std::string name_machine(const Results& results, const std::string& id) {
  for (Json machine : results.head["machines"]) {
    if (machine["id"] == id)
      return fmt::format("{} ({}, {} cores, kernel {})", id, machine["cpu"].dump(),
                         machine["cores"].dump(), machine["kernel"].dump());
  }
  return id;
}

class Judge {
 public:
  explicit Judge(double tolerance) : tolerance_(tolerance) {}

  void add(const std::string& label, const Side& before, const Side& after, bool same_machine) {
    if (!before.failure.empty() || !after.failure.empty()) {
      const auto status = [](const Side& side) {
        return side.failure.empty() ? "ok" : side.failure;
      };
      // What is unsupported may only be not installed.
      const bool worse =
          before.failure != after.failure && after.failure != "unsupported" &&
          (before.failure.empty() || after.failure == "wrong" || after.failure == "crashed");
      return add_row(worse, label, fmt::format("{}, was {}", status(after), status(before)), {});
    }
    constexpr double kNoticeableSeconds = 0.005;
    constexpr double kNoticeableBytes = 2 << 20;
    const Ratio time(after.seconds, before.seconds);
    const bool judged = same_machine && time.bounds;
    const bool noticeable = std::abs(geometric_mean(after.seconds) -
                                     geometric_mean(before.seconds)) > kNoticeableSeconds;
    const bool slower = judged && noticeable && time.bounds->low > 1 + tolerance_;
    const bool faster = judged && noticeable && time.bounds->high < 1 / (1 + tolerance_);
    const bool sized = !before.peaks.empty() && !after.peaks.empty();
    const bool larger =
        sized && median(after.peaks) > median(before.peaks) * (1 + tolerance_) + kNoticeableBytes;
    std::string verdict = slower ? "slower" : faster ? "faster" : "no clear change";
    if (!judged) verdict = same_machine ? "time needs 2 repetitions" : "other machine";
    if (larger) verdict = slower ? "slower, larger" : "larger";
    if (before.noisy || after.noisy) verdict += " (noisy)";
    if (before.unchecked || after.unchecked) verdict += " (unchecked)";
    add_row(slower || larger, label, verdict,
            {support::format_figure(geometric_mean(before.seconds), 3),
             support::format_figure(geometric_mean(after.seconds), 3),
             fmt::format("{:.2f}x", time.value), time.interval(),
             sized ? fmt::format("{:.2f}x", median(after.peaks) / median(before.peaks)) : "-"});
  }

  bool is_empty() const { return rows_.size() == 1; }
  Comparison finish(const std::string& notes) const {
    return {support::format_table(rows_, 2) + notes, regressions_};
  }

 private:
  void add_row(bool worse, const std::string& label, const std::string& verdict,
               std::vector<std::string> figures) {
    regressions_ += worse ? 1 : 0;
    figures.resize(5, "-");
    figures.insert(figures.begin(), {label, (worse ? "REGRESSION: " : "") + verdict});
    rows_.push_back(std::move(figures));
  }

  double tolerance_;
  std::uint64_t regressions_ = 0;
  std::vector<std::vector<std::string>> rows_ = {
      {"case", "verdict", "old seconds", "new seconds", "time", "95% interval", "memory"}};
};

}  // namespace

Comparison compare_results(Results before, Results after, double tolerance) {
  before.adopt_machine_ids(Json::array());
  after.adopt_machine_ids(before.head["machines"]);
  std::map<std::string, Compared> old_cases = cases_of(before);
  Judge judge(tolerance);
  std::set<std::string> notes;
  for (const auto& [key, now] : cases_of(after)) {
    const auto old = old_cases.extract(key);
    if (old.empty()) {
      notes.insert("Only in the new results: " + now.label + "\n");
      continue;
    }
    const auto& earlier = old.mapped().by_machine;
    for (const auto& [machine, side] : now.by_machine) {
      const auto& [old_machine, old_side] =
          earlier.contains(machine) ? *earlier.find(machine) : *earlier.begin();
      judge.add(now.label, old_side, side, old_machine == machine);
      if (old_machine == machine) continue;
      notes.insert(fmt::format("The machines differ, so times are not judged: {} and {}\n",
                               name_machine(before, old_machine), name_machine(after, machine)));
    }
  }
  if (judge.is_empty()) throw Error("the two results have no case in common");
  for (const auto& [key, old] : old_cases)
    notes.insert("Only in the old results: " + old.label + "\n");
  return judge.finish(fmt::format("{}", fmt::join(notes, "")));
}

}  // namespace bwtlab::harness
