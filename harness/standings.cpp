#include "harness/standings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <set>
#include <span>

#include "support/words.hpp"

namespace bwtlab::harness {
namespace {

template <class Read>
std::optional<double> median(const Showing& showing, Read&& read) {
  std::vector<double> values;
  for (const Json& trial : showing.trials) {
    if (const Json value = read(trial); !value.is_null()) values.push_back(value);
  }
  if (values.empty()) return std::nullopt;
  std::sort(values.begin(), values.end());
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

bool answers_queries(const Showing& showing) {
  return showing.contender.params.contains("queries");
}

double query_seconds(const Json& trial) {
  double total = 0;
  for (const auto& [name, spent] : trial["phases"].items())
    total += name.starts_with("query") ? spent.get<double>() : 0;
  return total;
}

// Where there are queries, it is they that are raced, not the building of what answers them.
double seconds(const Showing& showing) {
  if (showing.failed()) return std::numeric_limits<double>::infinity();
  const auto read = [&](const Json& trial) {
    return answers_queries(showing) ? Json(query_seconds(trial)) : trial["wall_seconds"];
  };
  return median(showing, read).value();
}

std::vector<std::string> row_for(const Showing& showing, double fastest, double symbols) {
  const Json& last = showing.trials.back();
  const std::string label =
      showing.contender.label() + (showing.contender.entry->caveat.empty() ? "" : " *");
  if (showing.failed()) {
    return {showing.contender.label(),
            last["status"].get<std::string>() + ": " + last["reason"].get<std::string>()};
  }
  const auto peak = median(showing, [](const Json& trial) { return trial["peak_rss_bytes"]; });
  const auto items = [&](double n) {
    return answers_queries(showing) ? showing.contender.params.at("queries") : n;
  };
  const auto misses = median(showing, [&](const Json& trial) {
    const Json& counted = trial["cache_misses"];
    return counted["value"].is_null() ? Json()
                                      : Json(counted["value"].get<double>() / items(counted["n"]));
  });
  const bool simulated = last["cache_misses"]["source"] == "simulated";
  return {label,
          fmt::format("{:.3f}", seconds(showing)),
          fmt::format("{:.2f}x", seconds(showing) / fastest),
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
      const auto spent = median(showing, [&](const Json& trial) {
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
  std::vector<std::vector<std::string>> rows = {
      {"algorithm", "seconds", "vs best", queries ? "Mquery/s" : "Msymbol/s", "peak MiB",
       "bytes/symbol", queries ? "misses/query" : "misses/symbol"}};
  std::set<std::string> caveats;
  for (const Showing& showing : showings) {
    rows.push_back(row_for(showing, seconds(showings.front()), static_cast<double>(n)));
    const std::string& caveat = showing.contender.entry->caveat;
    if (!showing.failed() && !caveat.empty()) caveats.insert("* " + caveat + "\n");
  }
  return fmt::format("{}{}{}", support::format_table(rows, 1), format_kinds(showings),
                     fmt::join(caveats, ""));
}

}  // namespace bwtlab::harness
