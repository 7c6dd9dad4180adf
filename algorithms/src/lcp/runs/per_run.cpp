#include <algorithm>

#include "bwtlab/core/alphabet.hpp"
#include "lcp/runs/lcp_levels.hpp"
#include "lcp/runs/run_lcp.hpp"

namespace bwtlab::detail {

std::vector<RunValue> lcp_per_run(const RunBwt& bwt, PerRun what, const Options& options) {
  verify(bwt, options);
  const RunTable& table = *bwt.table();
  constexpr std::uint64_t kUnknown = ~std::uint64_t{0};
  std::vector<RunValue> values(table.subruns(), {0, what == PerRun::thresholds ? 0 : kUnknown});
  // Visits are ordered by value and then by row, so the first is the leftmost minimum.
  const auto keep_first = [&](std::uint64_t subrun, RunValue visit) {
    if (values[subrun].value == kUnknown) values[subrun] = visit;
  };
  LevelVisitors visitors;
  if (what == PerRun::thresholds) {
    visitors.gap = [&](std::uint64_t subrun, RunValue least) { values[subrun] = least; };
  } else {
    visitors.rest = keep_first;
    visitors.head = [&](std::uint64_t subrun, RunValue visit) {
      keep_first(subrun, visit);
      if (what == PerRun::minima_with_next && subrun > 0) keep_first(subrun - 1, visit);
    };
  }
  walk_levels(table, visitors, options);

  // A run may be several subruns.
  std::uint64_t subrun = 0;
  std::uint64_t runs = 0;
  unsigned last_code = 0;
  table.for_each_subrun(0, table.rows(), [&](unsigned code, std::uint64_t row, std::uint64_t) {
    const RunValue own = values[subrun++];
    if (std::exchange(last_code, code) != code || row == 0) {
      values[runs++] = own;
    } else if (what != PerRun::thresholds && own.value < values[runs - 1].value) {
      values[runs - 1] = own;
    }
  });
  values.resize(runs);
  return values;
}

std::uint64_t lcp_per_run_bytes(std::uint64_t subruns) {
  // Without repeats, most chains end at one level, whose vector of reports is copied as it grows.
  return walk_levels_bytes(subruns) + subruns * (sizeof(RunValue) + 2 * sizeof(std::uint64_t));
}

Statistics statistics_of_runs(const RunBwt& bwt, std::uint64_t most_of_repeat,
                              const Options& options) {
  verify(bwt, options);
  const RunTable& table = *bwt.table();
  // A chain's values are the consecutive integers from its first value to that of its final head.
  __extension__ using Wide = unsigned __int128;
  const auto sum_up_to = [](Wide value) { return value * (value + 1) / 2; };
  Wide sum = 0;
  RunValue longest{0, 0};
  const LevelVisitors visitors{
      .head =
          [&](std::uint64_t, RunValue visit) {
            sum += sum_up_to(visit.value);
            if (visit.value > longest.value) longest = visit;
          },
      .gap = [&](std::uint64_t, RunValue least) { sum -= sum_up_to(least.value); }};
  walk_levels(table, visitors, options);

  options.begin_phase("repeat");
  const SymbolCodes codes(bwt.composition());
  std::string repeat(std::min(longest.value, most_of_repeat), '\0');
  std::uint64_t row = longest.row;
  for (char& byte : repeat) {
    unsigned code = 1;
    while (table.first_row(code + 1) <= row) ++code;
    byte = static_cast<char>(codes.bytes[code]);
    row = table.select(code, row, table.rows()).row;
  }
  return {bwt.runs(), static_cast<double>(sum) / static_cast<double>(bwt.size()), longest.value,
          repeat};
}

}  // namespace bwtlab::detail
