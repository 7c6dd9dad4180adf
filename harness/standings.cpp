#include "harness/standings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <limits>
#include <set>
#include <span>

#include "harness/results.hpp"
#include "harness/statistics.hpp"
#include "support/words.hpp"

namespace bwtlab::harness {
namespace {

template <class Read>
std::vector<double> values_of(const Showing& showing, Read&& read) {
  std::vector<double> values;
  for (const Json& trial : showing.trials) {
    if (const Json value = read(trial); !value.is_null()) values.push_back(value);
  }
  return values;
}

template <class Read>
std::optional<double> median_of(const Showing& showing, Read&& read) {
  const std::vector<double> values = values_of(showing, read);
  return values.empty() ? std::nullopt : std::optional(median(values));
}

bool answers_queries(const Showing& showing) {
  return showing.contender.params.contains("queries");
}
bool was_noisy(const Showing& showing) {
  return std::any_of(showing.trials.begin(), showing.trials.end(), is_noisy);
}

double seconds(const Showing& showing) {
  return showing.failed() ? std::numeric_limits<double>::infinity()
                          : median_of(showing, raced_seconds).value();
}

std::vector<std::string> row_for(const Showing& showing, const Showing& fastest, double symbols) {
  const Json& last = showing.trials.back();
  if (showing.failed()) {
    return {showing.contender.label(),
            last["status"].get<std::string>() + ": " + last["reason"].get<std::string>()};
  }
  const std::vector<double> times = values_of(showing, raced_seconds);
  const auto [least, most] = std::minmax_element(times.begin(), times.end());
  const Ratio ratio(times, values_of(fastest, raced_seconds));
  const auto peak = median_of(showing, [](const Json& trial) { return trial["peak_rss_bytes"]; });
  const auto items = [&](double n) {
    return answers_queries(showing) ? showing.contender.params.at("queries") : n;
  };
  const auto misses = median_of(showing, [&](const Json& trial) {
    const Json& counted = trial["cache_misses"];
    return counted["value"].is_null() ? Json()
                                      : Json(counted["value"].get<double>() / items(counted["n"]));
  });
  const bool simulated = last["cache_misses"]["source"] == "simulated";
  return {
      showing.contender.label() + (showing.contender.entry->caveat.empty() ? "" : " *") +
          (was_noisy(showing) ? " !" : ""),
      fmt::format("{:.3f}", seconds(showing)),
      times.size() > 1 ? fmt::format("{:.0f}%", 100 * (*most - *least) / seconds(showing)) : "-",
      fmt::format("{:.2f}x", ratio.value),
      &showing == &fastest ? "-" : ratio.interval(),
      fmt::format("{:.1f}", items(symbols) / seconds(showing) / 1e6),
      peak ? fmt::format("{:.1f}", *peak / (1 << 20)) : "-",
      peak ? fmt::format("{:.2f}", *peak / symbols) : "-",
      misses ? fmt::format("{:.2f}{}", *misses, simulated ? " sim." : "") : "-"};
}

// Empty unless the task has several kinds of query.
std::string format_kinds(const std::vector<Showing>& showings) {
  constexpr std::string_view kPrefix = "query ";
  if (showings.front().failed()) return "";
  std::vector<std::vector<std::string>> rows = {{"milliseconds for"}};
  for (const auto& [name, spent] : showings.front().trials.front()["phases"].items()) {
    if (name.starts_with(kPrefix)) rows.push_back({name.substr(kPrefix.size())});
  }
  for (const Showing& showing : showings) {
    if (showing.failed()) continue;
    rows[0].push_back(showing.contender.label());
    for (std::vector<std::string>& row : std::span(rows).subspan(1)) {
      const auto spent = median_of(showing, [&](const Json& trial) {
        return trial["phases"].at(std::string(kPrefix) + row[0]);
      });
      row.push_back(fmt::format("{:.2f}", 1e3 * spent.value()));
    }
  }
  return rows.size() > 1 ? support::format_table(rows, 1) : "";
}

}  // namespace

std::string format_standings(std::vector<Showing> showings, std::uint64_t n) {
  std::stable_sort(showings.begin(), showings.end(), [](const Showing& left, const Showing& right) {
    return seconds(left) < seconds(right);
  });
  const bool queries = answers_queries(showings.front());
  std::vector<std::vector<std::string>> rows = {{"algorithm", "seconds", "spread", "vs best",
                                                 "95% interval", queries ? "Mquery/s" : "Msymbol/s",
                                                 "peak MiB", "bytes/symbol",
                                                 queries ? "misses/query" : "misses/symbol"}};
  std::set<std::string> caveats;
  for (const Showing& showing : showings) {
    rows.push_back(row_for(showing, showings.front(), static_cast<double>(n)));
    const std::string& caveat = showing.contender.entry->caveat;
    if (!showing.failed() && !caveat.empty()) caveats.insert("* " + caveat + "\n");
    if (was_noisy(showing)) caveats.insert("! noisy: other work ran on the machine meanwhile\n");
  }
  return fmt::format("{}{}{}", support::format_table(rows, 1), format_kinds(showings),
                     fmt::join(caveats, ""));
}

}  // namespace bwtlab::harness
