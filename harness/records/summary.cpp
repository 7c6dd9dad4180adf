#include "harness/records/summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "harness/records/standings.hpp"
#include "harness/records/statistics.hpp"
#include "support/words.hpp"

namespace bwtlab::harness {
namespace {

// A map that keeps the order in which its keys first came.
template <class Value>
struct Listed {
  std::vector<std::pair<std::string, Value>> items;
  std::map<std::string, std::size_t> places;

  Value& operator[](const std::string& key) {
    const auto [place, is_new] = places.try_emplace(key, items.size());
    if (is_new) items.emplace_back(key, Value());
    return items[place->second].second;
  }
};

using HeatRuns = Listed<Showing>;

// The settings that make a run's work differ from another's.
std::string task_settings(const Run& run, const Json& head) {
  const bool is_described = head.contains("tasks") && head["tasks"].contains(run.task);
  std::string settings;
  for (const auto& [name, value] : run.params) {
    bool shared = is_described && head["tasks"][run.task].value("params", Json()).contains(name);
    for (const Task& task : tasks()) {
      for (const Parameter& parameter : task.parameters)
        shared |= !is_described && task.name == run.task && parameter.name == name;
    }
    if (shared) settings.append(name).append("=").append(value.text()).append(" ");
  }
  return settings;
}

Listed<Listed<HeatRuns>> gather_runs(const Results& results) {
  Listed<Listed<HeatRuns>> by_task;
  for (const Run& run : results.runs) {
    const std::string heat = fmt::format("{} {} {} {} {}", run.dataset, run.input.digest, run.n,
                                         run.machine, task_settings(run, results.head));
    Showing& showing = by_task[run.task][heat][identity_of(run)];
    if (!showing.failed()) showing.runs.push_back(run);
  }
  return by_task;
}

// A heat at one number of threads.
struct Contest {
  // The fastest case of each algorithm, the fastest first.
  std::vector<const Showing*> best;
  // Of the first over the second, if there is one.
  std::optional<Ratio> lead;

  Contest(const HeatRuns& heat, std::uint64_t threads) {
    std::vector<const Showing*> all;
    all.reserve(heat.items.size());
    for (const auto& [identity, showing] : heat.items) all.push_back(&showing);
    const Rivals rivals(all);
    std::set<std::string> seen;
    for (const Showing* one : rivals.ranked(threads)) {
      if (seen.insert(one->runs.front().algorithm).second) best.push_back(one);
    }
    if (best.size() > 1) lead = rivals.ratio(*best[1], *best[0]);
  }
};

std::string name_in_summary(const Showing& showing) {
  const Run& run = showing.runs.front();
  return run.algorithm + (run.check == Case::kUnchecked ? ", unchecked" : "");
}

std::string mebibytes_of(const Showing& showing) {
  std::vector<double> peaks;
  for (const Run& run : showing.runs) {
    if (!run.peak_rss_bytes) return "-";
    peaks.push_back(static_cast<double>(*run.peak_rss_bytes));
  }
  return fmt::format("{:.0f}", median(peaks) / (1 << 20));
}

std::string describe_lead(const Ratio& ratio) {
  const char* const doubt = !ratio.bounds            ? ", one run"
                            : ratio.bounds->low <= 1 ? ", within noise"
                                                     : "";
  return fmt::format("{:.2f}x{}{}", ratio.value, ratio.pairs == 0 ? ", unpaired" : "", doubt);
}

// `races` each have as many threads, and a rival unless none has.
std::vector<std::string> summary_row(const std::vector<Contest>& races) {
  const auto winner = [](const auto& race) -> const Run& {
    return race.best.front()->runs.front();
  };
  const auto& largest = *std::max_element(
      races.begin(), races.end(),
      [&](const auto& left, const auto& right) { return winner(left).n < winner(right).n; });
  const Run& run = winner(largest);
  const auto wins = std::count_if(races.begin(), races.end(), [&](const auto& race) {
    return winner(race).algorithm == run.algorithm;
  });
  const auto entered = std::count_if(races.begin(), races.end(), [&](const auto& race) {
    return std::any_of(race.best.begin(), race.best.end(), [&](const Showing* one) {
      return one->runs.front().algorithm == run.algorithm;
    });
  });
  const std::vector<const Showing*>& best = largest.best;
  const bool met = best.size() > 1;
  return {run.task,
          std::to_string(run.threads),
          name_in_summary(*best[0]),
          met ? fmt::format("{} of {}", wins, entered) : "-",
          fmt::format("{}, n = {}", run.dataset, support::with_commas(run.n)),
          met ? name_in_summary(*best[1]) : "no rival",
          largest.lead ? describe_lead(*largest.lead) : "-",
          mebibytes_of(*best[0]),
          met ? mebibytes_of(*best[1]) : "-"};
}

// One for each number of threads at which rivals met. If none met, one for the fewest.
void add_rows(const Listed<HeatRuns>& heats, std::vector<std::vector<std::string>>& rows) {
  std::set<std::uint64_t> counts;
  for (const auto& [key, heat] : heats.items) {
    for (const auto& [identity, showing] : heat.items) counts.insert(showing.runs.front().threads);
  }
  const std::size_t before = rows.size();
  for (const std::size_t least : {2, 1}) {
    for (const std::uint64_t threads : counts) {
      if (least == 1 && rows.size() > before) return;
      std::vector<Contest> races;
      for (const auto& [key, heat] : heats.items) {
        if (Contest race(heat, threads); race.best.size() >= least)
          races.push_back(std::move(race));
      }
      if (!races.empty()) rows.push_back(summary_row(races));
    }
  }
}

}  // namespace

std::string format_summary(const Results& results) {
  std::vector<std::vector<std::string>> rows = {
      {"task", "threads", "fastest", "won", "largest input", "next", "lead", "MiB", "next's MiB"}};
  Listed<Listed<bool>> failed;
  Listed<std::string> absent;
  for (const auto& [task, heats] : gather_runs(results).items) {
    add_rows(heats, rows);
    for (const auto& [key, heat] : heats.items) {
      for (const auto& [identity, showing] : heat.items) {
        const Run& last = showing.runs.back();
        if (!last.not_installed.empty()) {
          absent[last.algorithm] = last.not_installed;
        } else if (showing.failed() && last.status != Status::unsupported) {
          failed[fmt::format("{} by {}: {}", task, last.algorithm, to_string(last.status))]
                [last.dataset];
        }
      }
    }
  }
  std::string summary = "Summary\n" + (rows.size() > 1 ? support::format_table(rows, 7) : "");
  for (const auto& [what, datasets] : failed.items) {
    std::vector<std::string> names;
    names.reserve(datasets.items.size());
    for (const auto& [name, unused] : datasets.items) names.push_back(name);
    summary += fmt::format("Failed: {} on {}\n", what, fmt::join(names, ", "));
  }
  for (const auto& [name, source] : absent.items)
    summary += fmt::format("{}: not installed ({})\n", name, source);
  return summary;
}

}  // namespace bwtlab::harness
