// Inversion as in Jeremy Buhler's lecture notes on the BWT: tabulate LF, then follow it.
#include <limits>
#include <numeric>

#include "bwtlab/core/detail/changed_input.hpp"
#include "bwtlab/core/detail/not_a_bwt.hpp"
#include "bwtlab/core/work.hpp"
#include "bwtlab/transform/cells.hpp"
#include "bwtlab/transform/invert.hpp"

namespace bwtlab {
namespace {

// LF never maps to the first rows, whose suffixes are terminators, so 0 can mark a BWT terminator.
template <class Index>
Buffer<Index> tabulate_lf(const Bwt& bwt, const Cells& cells) {
  const Composition& composition = bwt.composition();
  ByteCounts next{};
  std::exclusive_scan(composition.counts.begin(), composition.counts.end(), next.begin(),
                      composition.strings);
  const std::uint64_t disguised = bwt.terminator_row().value_or(bwt.size());
  Buffer<Index> lf(bwt.size());
  for (std::uint64_t row = 0; row < bwt.size(); ++row) {
    if (composition.counts[cells[row]] > 0 && row != disguised) lf[row] = next[cells[row]]++;
    if (lf[row] >= bwt.size()) detail::throw_changed_while_read("the BWT");
  }
  counted_work.reads += lf.size();
  return lf;
}

// Calls `visit(row, position, byte)` for each suffix, from the last to the first, with the BWT
// byte.
template <class Index, class Visit>
void walk_with(const Bwt& bwt, const Options& options, Visit&& visit) {
  options.begin_phase("rank");
  const Cells cells = load(bwt.source());
  const Buffer<Index> lf = tabulate_lf<Index>(bwt, cells);
  options.begin_phase("walk");
  std::uint64_t position = bwt.size();
  for (std::uint64_t string = bwt.composition().strings; string-- > 0;) {
    std::uint64_t row = string;
    do {
      if (position == 0) detail::throw_not_a_bwt();
      visit(row, --position, cells[row]);
      if (position % (1 << 20) == 0) options.report_progress(bwt.size() - position, bwt.size());
      row = lf[row];
    } while (row != 0);
  }
  counted_work.reads += 2 * (bwt.size() - position);
  if (position != 0) detail::throw_not_a_bwt();
}

template <class Visit>
void walk(const Bwt& bwt, const Options& options, Visit&& visit) {
  if (bwt.size() <= std::numeric_limits<std::uint32_t>::max())
    return walk_with<std::uint32_t>(bwt, options, visit);
  walk_with<std::uint64_t>(bwt, options, visit);
}

}  // namespace

Text unbwt_lf_walk(const Bwt& bwt, const Options& options) {
  Cells text(bwt.size());
  walk(bwt, options, [&](std::uint64_t, std::uint64_t position, std::uint8_t before) {
    text[(position == 0 ? text.size() : position) - 1] = before;
  });
  return as_text(std::move(text), bwt);
}

IntArray suffix_array_lf_walk(const Bwt& bwt, SuffixOrder order, const Options& options) {
  IntArray array = array_of_positions(bwt.size(), options);
  array.with_values([&]<class Value>(Value* values) {
    walk(bwt, options, [&](std::uint64_t row, std::uint64_t position, std::uint8_t) {
      if (order == SuffixOrder::by_position) std::swap(row, position);
      values[row] = static_cast<Value>(position);
    });
  });
  return array;
}

}  // namespace bwtlab
