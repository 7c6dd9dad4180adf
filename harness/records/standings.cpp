#include "harness/records/standings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <set>

#include "support/words.hpp"

namespace bwtlab::harness {
namespace {

using Table = std::vector<std::vector<std::string>>;
// Phases and metrics are both such lists.
using NamedNumbers = Phases Outcome::*;

// `read` gives an optional number for a run.
std::optional<double> median_of(const Showing& showing, const auto& read) {
  std::vector<double> values;
  for (const Run& run : showing.runs) {
    if (const auto value = read(run)) values.push_back(static_cast<double>(*value));
  }
  return values.empty() ? std::nullopt : std::optional(median(values));
}

std::optional<double> median_named(const Showing& showing, NamedNumbers list,
                                   const std::string& name) {
  return median_of(showing, [&](const Run& run) -> std::optional<double> {
    for (const auto& [own, value] : run.*list) {
      if (own == name && std::isfinite(value)) return value;
    }
    return std::nullopt;
  });
}

// Each once, in the order in which they come.
std::vector<std::string> names_in(const std::vector<Showing>& showings, NamedNumbers list) {
  std::vector<std::string> names;
  for (const Showing& showing : showings) {
    for (const auto& [name, value] : showing.runs.back().*list) {
      if (std::find(names.begin(), names.end(), name) == names.end()) names.push_back(name);
    }
  }
  return names;
}

bool was_noisy(const Showing& showing) {
  return std::any_of(showing.runs.begin(), showing.runs.end(), std::mem_fn(&Run::is_noisy));
}

bool drifted(const Showing& showing) {
  constexpr double kSteadySpread = 0.2;
  return showing.spread() > kSteadySpread;
}

void add_notes(const Showing& showing, std::set<std::string>& notes) {
  const Run& last = showing.runs.back();
  if (!last.caveat.empty()) notes.insert("* " + last.caveat + "\n");
  if (was_noisy(showing)) notes.insert("! noisy: other work ran on the machine meanwhile\n");
  if (drifted(showing))
    notes.insert("~ drift: its times differ by over 20%; --precision adds runs\n");
  if (!last.reference.empty())
    notes.insert("The answers were compared with those of " + last.reference + ".\n");
  if (const CacheMisses& misses = last.cache_misses; !misses.event.empty())
    notes.insert(fmt::format("Misses are the event {} ({}).\n", misses.event, misses.level));
  if (const CacheMisses& misses = last.cache_misses;
      !misses.simulated_cache.empty() && !misses.reason.empty())
    notes.insert(fmt::format("Misses are simulated, since {}.\n", misses.reason));
  std::uint64_t threads = 0;
  for (const Run& run : showing.runs) threads = std::max(threads, run.peak_threads.value_or(0));
  if (threads > last.threads)
    notes.insert(fmt::format("{} really had {} threads.\n", showing.label, threads));
}

// The fastest has no ratio.
std::vector<std::string> row_for(const Showing& showing, const std::optional<Ratio>& ratio) {
  using support::format_figure;
  const Run& last = showing.runs.back();
  const std::vector<double> times = showing.times();
  const double seconds = showing.seconds();
  const auto net = median_of(showing, std::mem_fn(&Run::net_bytes));
  const auto peak = median_of(showing, std::mem_fn(&Run::peak_rss_bytes));
  const auto items = [&](std::uint64_t n) {
    return last.params.contains("queries") ? number_or_zero(last.params, "queries")
                                           : static_cast<double>(n);
  };
  const auto misses = median_of(showing, [&](const Run& run) -> std::optional<double> {
    if (!run.cache_misses.value) return std::nullopt;
    return static_cast<double>(*run.cache_misses.value) / items(run.cache_misses.n);
  });
  const bool simulated = !last.cache_misses.simulated_cache.empty();
  return {showing.label + (last.caveat.empty() ? "" : " *") + (was_noisy(showing) ? " !" : "") +
              (drifted(showing) ? " ~" : ""),
          format_figure(seconds, 3),
          times.size() > 1 ? fmt::format("{:.0f}%", 100 * showing.spread()) : "-",
          fmt::format("{:.2f}x", ratio ? ratio->value : 1.0),
          ratio ? ratio->interval() + (ratio->pairs == 0 ? " unpaired" : "") : "-",
          format_figure(items(last.n) / seconds / 1e6, 1),
          peak ? format_figure(*peak / (1 << 20), 1) : "-",
          peak ? format_figure(*peak / static_cast<double>(last.n), 2) : "-",
          net ? format_figure(*net / static_cast<double>(last.n), 2) : "-",
          misses ? format_figure(*misses, 2) + (simulated ? " sim." : "") : "-"};
}

// Empty unless the task has several kinds of query.
std::string format_kinds(const std::vector<Showing>& showings) {
  constexpr std::string_view kPrefix = "query ";
  Table rows = {{"milliseconds for"}};
  for (const Showing& showing : showings) {
    if (!showing.failed()) rows[0].push_back(showing.label);
  }
  for (const std::string& name : names_in(showings, &Outcome::phases)) {
    if (!name.starts_with(kPrefix)) continue;
    std::vector<std::string>& row = rows.emplace_back(1, name.substr(kPrefix.size()));
    for (const Showing& showing : showings) {
      const auto spent = median_named(showing, &Outcome::phases, name);
      if (!showing.failed()) row.push_back(spent ? support::format_figure(1e3 * *spent, 2) : "-");
    }
  }
  return rows.size() > 1 ? support::format_table(rows, 1) : "";
}

}  // namespace

std::vector<double> Showing::times() const {
  std::vector<double> times;
  times.reserve(runs.size());
  for (const Run& run : runs) times.push_back(run.raced_seconds());
  return times;
}

double Showing::seconds() const {
  return failed() ? std::numeric_limits<double>::infinity() : geometric_mean(times());
}

double Showing::spread() const {
  const std::vector<double> all = times();
  const auto [least, most] = std::minmax_element(all.begin(), all.end());
  return (*most - *least) / seconds();
}

Rivals::Rivals(std::vector<const Showing*> showings) : showings_(std::move(showings)) {
  std::erase_if(showings_, std::mem_fn(&Showing::failed));
  std::ranges::stable_sort(showings_, {}, &Showing::seconds);
  for (const Showing* showing : showings_) {
    const auto [least, most] = std::ranges::minmax(showing->times());
    drift_ = std::max(drift_, most / least);
  }
}

Ratio Rivals::ratio(const Showing& above, const Showing& below) const {
  std::map<std::string, double> by_round;
  for (const Run& run : below.runs) by_round[run.round] = run.raced_seconds();
  std::vector<double> tops;
  std::vector<double> bottoms;
  for (const Run& run : above.runs) {
    const auto other = by_round.extract(run.round);
    if (other.empty()) continue;
    tops.push_back(run.raced_seconds());
    bottoms.push_back(other.mapped());
  }
  // One round gives no interval, so it serves only where no more can be had.
  const std::size_t least = std::min({std::size_t{2}, above.runs.size(), below.runs.size()});
  return tops.size() >= least ? Ratio::paired(tops, bottoms)
                              : Ratio::unpaired(above.times(), below.times(), drift_);
}

std::vector<const Showing*> Rivals::ranked(std::uint64_t threads) const {
  std::vector<const Showing*> own = showings_;
  std::erase_if(own, [&](const Showing* one) { return one->runs.front().threads != threads; });
  // A mean may owe its place to rounds that a rival missed, so their ratio decides.
  for (auto next = own.begin(); next != own.end(); ++next) {
    if (ratio(**next, *own.front()).value < 1) std::rotate(own.begin(), next, next + 1);
  }
  return own;
}

bool are_precise(const std::vector<const Showing*>& showings, double precision) {
  // With fewer, an interval can be narrow by luck, and stopping then would make it hold too seldom.
  constexpr std::size_t kLeastRounds = 6;
  const Rivals rivals(showings);
  return std::all_of(showings.begin(), showings.end(), [&](const Showing* own) {
    const std::vector<const Showing*> ranked = rivals.ranked(own->runs.front().threads);
    const Ratio ratio = ranked.size() > 1
                            ? rivals.ratio(*own, *ranked.front())
                            : Ratio::paired(own->times(), std::vector<double>(own->runs.size(), 1));
    return ratio.pairs >= kLeastRounds && ratio.is_within(precision);
  });
}

std::string format_standings(std::vector<Showing> showings) {
  const auto place = [](const Showing& one) {
    return std::tuple(one.failed(), one.runs.front().threads, one.seconds());
  };
  std::stable_sort(
      showings.begin(), showings.end(),
      [&](const Showing& left, const Showing& right) { return place(left) < place(right); });
  const bool queries = showings.front().runs.front().params.contains("queries");
  Table rows = {{"algorithm", "seconds", "spread", "vs best", "95% interval",
                 queries ? "Mquery/s" : "Msymbol/s", "peak MiB", "bytes/symbol", "above start",
                 queries ? "misses/query" : "misses/symbol"}};
  const std::vector<std::string> metrics = names_in(showings, &Outcome::metrics);
  const std::vector<std::string> phases = names_in(showings, &Outcome::phases);
  const bool proves = std::find(phases.begin(), phases.end(), "verify") != phases.end();
  if (proves) rows[0].emplace_back("seconds proving");
  rows[0].insert(rows[0].end(), metrics.begin(), metrics.end());
  std::set<std::string> notes;
  std::vector<const Showing*> all;
  std::set<std::uint64_t> counts;
  for (const Showing& showing : showings)
    counts.insert(all.emplace_back(&showing)->runs.front().threads);
  const Rivals rivals(all);
  for (const std::uint64_t threads : counts) {
    const std::vector<const Showing*> ranked = rivals.ranked(threads);
    for (const Showing* showing : ranked) {
      std::optional<Ratio> ratio;
      if (showing != ranked.front()) ratio = rivals.ratio(*showing, *ranked.front());
      if (ratio && ratio->pairs == 0)
        notes.insert("unpaired: it did not take turns with the fastest; --fresh makes them\n");
      std::vector<std::string>& row = rows.emplace_back(row_for(*showing, ratio));
      if (proves)
        row.push_back(support::format_figure(
            median_named(*showing, &Outcome::phases, "verify").value_or(0), 3));
      for (const std::string& name : metrics) {
        const auto value = median_named(*showing, &Outcome::metrics, name);
        row.push_back(value ? fmt::format("{:.12g}", *value) : "-");
      }
      add_notes(*showing, notes);
    }
  }
  for (const Showing& showing : showings) {
    const Run& last = showing.runs.back();
    if (showing.failed())
      rows.push_back({showing.label, to_string(last.status) + ": " + last.reason});
  }
  return fmt::format("{}{}{}", support::format_table(rows, 1), format_kinds(showings),
                     fmt::join(notes, ""));
}

}  // namespace bwtlab::harness
