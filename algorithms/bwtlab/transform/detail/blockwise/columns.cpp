#include "bwtlab/transform/detail/blockwise/columns.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/detail/parallel.hpp"
#include "bwtlab/core/detail/simd.hpp"
#include "bwtlab/transform/detail/blockwise/column_group.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bwtlab/transform/detail/blockwise/columns.cpp"
#include <hwy/foreach_target.h>

#include "bwtlab/transform/detail/blockwise/cursors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

// Eight counters of a byte each fit in a register, where no count waits for a store.
constexpr std::uint64_t kMostCounted = 255;

HWY_INLINE void add_counted(std::uint64_t counted, PerCode& totals) {
  for (unsigned code = 0; code < 8; ++code) totals[code] += counted >> (8 * code) & 0xFF;
}

PerCode count_codes(const std::uint64_t* insertions, std::uint64_t first, std::uint64_t end) {
  PerCode totals{};
  while (first < end) {
    std::uint64_t counted = 0;
    for (const std::uint64_t stop = std::min(end, first + kMostCounted); first < stop; ++first) {
      counted += std::uint64_t{1} << (8 * insertions[first] % 64);
    }
    add_counted(counted, totals);
  }
  return totals;
}

// Moves each string on by LF, to the place `next` has for its symbol. `shift` finds its next
// symbol.
void step_strings(const PlaneBwt& bwt, const Column& from, std::uint64_t first, std::uint64_t end,
                  unsigned shift, PerCode next, Column& to) {
  const PlaneCursor cursor(bwt);
  const std::uint64_t* const insertions = from.insertions.data();
  const std::uint64_t* const strings = from.strings.data();
  std::uint64_t* const new_insertions = to.insertions.data();
  std::uint64_t* const new_strings = to.strings.data();
  while (first < end) {
    std::uint64_t counted = 0;
    for (const std::uint64_t stop = std::min(end, first + kMostCounted); first < stop; ++first) {
      const std::uint64_t code = insertions[first] % 8;
      if (code == 0) continue;
      const std::uint64_t row = Insertion::row(insertions[first]);
      cursor.prefetch(code, row + 32 * PlaneBwt::kLineRows);
      const std::uint64_t place = next[code] + (counted >> (8 * code) & 0xFF);
      counted += std::uint64_t{1} << (8 * code);
      const std::uint64_t string = strings[first];
      new_insertions[place] = Insertion::pack(cursor.lf(code, row), string >> shift & 7);
      new_strings[place] = string;
    }
    add_counted(counted, next);
  }
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {
namespace {

// Inserts the column's symbols, and fills `next` with the strings that go on. Returns their number.
std::uint64_t advance(PlaneBwt& bwt, const Column& column, std::uint64_t size, unsigned shift,
                      Column& next, unsigned threads) {
  const auto first_of = [&](std::uint64_t part) { return part_start(size, part, threads); };
  std::vector<PerCode> places(threads);
  parallel_for(threads, threads, [&](std::uint64_t part, unsigned) {
    places[part] =
        BWTLAB_DISPATCH(count_codes)(column.insertions.data(), first_of(part), first_of(part + 1));
  });
  std::uint64_t going_on = 0;
  for (unsigned code = 1; code < 8; ++code) {
    for (PerCode& own : places) going_on += std::exchange(own[code], going_on);
  }
  bwt.insert({column.insertions.data(), size}, going_on, threads);
  parallel_for(threads, threads, [&](std::uint64_t part, unsigned) {
    BWTLAB_DISPATCH(step_strings)
    (bwt, column, first_of(part), first_of(part + 1), shift, places[part], next);
  });
  return going_on;
}

}  // namespace

bool build_by_columns(const Text& text, std::uint64_t group, std::uint64_t most_passes,
                      PlaneBwt& bwt, const Options& options) {
  const std::uint64_t strings = text.composition().strings;
  if (group == 0 || strings == 1 || text.size() > strings * (ColumnGroup::kLongest + 1))
    return false;
  const std::uint64_t groups = ceil_div(strings, group);
  group = ceil_div(strings, groups);
  const GroupBounds bounds = find_groups(text, group);
  if (bounds.longest > ColumnGroup::kLongest || groups * (bounds.longest + 1) > most_passes)
    return false;

  bwt.clear();
  Column column(group);
  Column spare(group);
  // The last group comes first, since the terminators of each go above all rows so far.
  for (std::size_t end = bounds.starts.size() - 1; end > 0; --end) {
    const ColumnGroup members(text, bwt.codes(), bounds.starts[end - 1], bounds.starts[end], group);
    std::uint64_t size = members.size();
    members.start(column, threads_for(size, options));
    for (std::uint64_t depth = 1; size > 0; ++depth) {
      const unsigned threads = threads_for(size, options);
      const unsigned held = depth % members.held();
      if (held == 0) members.refill(column, size, depth, spare.strings.data(), threads);
      size = advance(bwt, column, size, 3 * held, spare, threads);
      std::swap(column, spare);
      options.report_progress(bwt.size(), text.size());
    }
  }
  return true;
}

}  // namespace bwtlab::detail
#endif
