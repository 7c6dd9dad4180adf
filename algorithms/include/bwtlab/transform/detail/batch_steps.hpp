// One batch of Crochemore et al.'s section 4, in either direction. Z is the BWT so far without its
// terminator, and stays as it is until the batch ends.
#pragma once

#include <algorithm>
#include <set>
#include <utility>

#include "bwtlab/core/detail/not_a_bwt.hpp"
#include "bwtlab/core/work.hpp"
#include "bwtlab/transform/detail/breakpoints.hpp"
#include "bwtlab/transform/detail/segment_ranks.hpp"

namespace bwtlab::detail {

/// 0 stands for n / 64.
inline std::uint64_t batch_size(std::uint64_t n, std::uint64_t k) {
  return std::clamp<std::uint64_t>(k == 0 ? n / 64 : k, 1, std::min<std::uint64_t>(n, 1U << 31));
}

/// For searches and sorts, whose lengths are not known beforehand.
struct CountedLess {
  bool operator()(const auto& left, const auto& right) const {
    ++counted_work.reads;
    return left < right;
  }
};

/// In ascending order.
template <class Symbol>
std::vector<Symbol> distinct_symbols(std::span<const Symbol> cells) {
  std::vector<Symbol> distinct;
  if constexpr (kHasTables<Symbol>) {
    std::array<bool, 256> seen{};
    for (const std::uint8_t byte : cells) seen[byte] = true;
    counted_work.reads += cells.size();
    for (unsigned byte = 0; byte < seen.size(); ++byte) {
      if (seen[byte]) distinct.push_back(byte);
    }
  } else {
    const std::set<Symbol, CountedLess> seen(cells.begin(), cells.end());
    distinct.assign(seen.begin(), seen.end());
  }
  return distinct;
}

/// How many of the symbols added so far are smaller than a given one, as a Fenwick tree.
class SmallerCounts {
 public:
  explicit SmallerCounts(unsigned symbols) : sums_(symbols + 1) {}

  void add(unsigned symbol) {
    for (unsigned at = symbol + 1; at < sums_.size(); at += at & -at, ++steps_) ++sums_[at];
  }
  std::uint64_t below(unsigned symbol) {
    std::uint64_t count = 0;
    for (unsigned at = symbol; at > 0; at &= at - 1, ++steps_) count += sums_[at];
    return count;
  }
  std::uint64_t steps() const { return steps_; }

 private:
  CountedVector<std::uint64_t> sums_;
  std::uint64_t steps_ = 0;
};

/// Moves the terminator from `row` to the front, and returns the rest: Z.
template <class Symbol>
std::span<Symbol> set_terminator_aside(std::span<Symbol> bwt, std::uint64_t row) {
  std::rotate(bwt.begin(), bwt.begin() + row, bwt.begin() + row + 1);
  counted_work.moves += row + 1;
  return bwt.subspan(1);
}

/// Section 4.1. `cells` holds k symbols of text, of which `symbols` are the distinct ones, and then
/// a BWT with its terminator at `row`. Returns the terminator's new row.
template <class Symbol>
std::uint64_t add_batch(std::span<Symbol> cells, std::uint64_t k, std::vector<Symbol> symbols,
                        std::uint64_t row) {
  const std::span<Symbol> z = set_terminator_aside(cells.subspan(k), row);
  const SegmentRanks<Symbol> ranks(z, symbols, k, least_segment(symbols.size()));
  const unsigned terminator = symbols.size();
  Breakpoints breakpoints(k + 1, terminator + 1);
  SmallerCounts added(terminator + 1);
  for (std::uint64_t at = k; at-- > 0;) {
    const unsigned symbol =
        std::lower_bound(symbols.begin(), symbols.end(), cells[at], CountedLess()) -
        symbols.begin();
    // The paper inserts a breakpoint for the terminator and later replaces it by the symbol. This
    // inserts the symbol at once.
    const auto [place, equal_before] = breakpoints.insert(row, symbol);
    const auto& column = ranks.columns()[symbol];
    // The paper's sum leaves out the terminator and the smaller symbols among the breakpoints.
    row = 1 + column.smaller + added.below(symbol) + ranks.rank(column, place) + equal_before;
    added.add(symbol);
  }
  breakpoints.insert(row, terminator);
  symbols.push_back(cells[k]);

  // Flattening.
  auto out = cells.begin();
  std::uint64_t copied = 0;
  breakpoints.for_each([&](std::uint64_t place, unsigned symbol) {
    out = std::copy(z.begin() + std::exchange(copied, place), z.begin() + place, out);
    *out++ = symbols[symbol];
  });
  counted_work.reads += added.steps();
  counted_work.moves += out - cells.begin();
  return row;
}

/// Undoes add_batch. Removing a row keeps the order of the others, so R2's corrections to a
/// selection cancel, and a batch can walk Z as it is. B is just the places to remove.
///
/// A batch's symbols are not known before it has run. So R1 starts with those of earlier batches,
/// at most twice as many as any one batch had, and adds the others on demand.
template <class Symbol>
class BatchRemover {
 public:
  /// `cells` is the whole BWT.
  explicit BatchRemover(std::span<const Symbol> cells) {
    if constexpr (kHasTables<Symbol>) all_symbols_ = distinct_symbols(cells).size();
  }

  /// Leaves k symbols of text in front of the BWT of the rest, and returns its terminator's row.
  std::uint64_t remove(std::span<Symbol> cells, std::uint64_t k, std::uint64_t row) {
    const std::span<Symbol> z = set_terminator_aside(cells, row);
    SegmentRanks<Symbol> ranks(z, known_, k, least_segment(std::max(all_symbols_, known_.size())));
    CountedVector<Symbol> text;
    text.reserve(k);
    CountedVector<std::uint64_t> places(k);
    for (std::uint64_t next = row; std::uint64_t & place : places) {
      if (next == 0) throw_not_a_bwt();
      place = ranks.select(next - 1);
      text.push_back(z[place]);
      next = place + (place >= row ? 1 : 0);
    }
    remember_symbols(ranks);

    const std::uint64_t last = places.back();
    places.pop_back();
    z[last] = cells[0];
    std::sort(places.begin(), places.end(), CountedLess());
    for (std::size_t gone = 1; gone <= places.size(); ++gone) {
      const std::size_t index = places.size() - gone;
      const auto first = z.begin() + (index == 0 ? 0 : places[index - 1] + 1);
      std::copy_backward(first, z.begin() + places[index], z.begin() + places[index] + gone);
      counted_work.moves += z.begin() + places[index] - first;
    }
    std::copy(text.begin(), text.end(), cells.begin());
    counted_work.moves += text.size();
    return last - (std::lower_bound(places.begin(), places.end(), last) - places.begin());
  }

 private:
  void remember_symbols(const SegmentRanks<Symbol>& ranks) {
    std::size_t selected = 0;
    for (const auto& column : ranks.columns()) selected += column.was_selected ? 1 : 0;
    most_in_a_batch_ = std::max(most_in_a_batch_, selected);
    known_.clear();
    for (const auto& column : ranks.columns()) {
      if (column.was_selected || ranks.columns().size() <= 2 * most_in_a_batch_)
        known_.push_back(column.symbol);
    }
  }

  std::vector<Symbol> known_;
  std::size_t most_in_a_batch_ = 0;
  // The alphabet size, which is known only for bytes.
  std::size_t all_symbols_ = 0;
};

}  // namespace bwtlab::detail
