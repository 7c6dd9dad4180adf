// One round of the in-place construction. The cells after `start` hold the BWT of the text from
// there on, with its terminator at `terminator`, and cells[start] is the symbol to add.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <span>
#include <utility>

#include "bwtlab/core/detail/not_a_bwt.hpp"
#include "bwtlab/core/error.hpp"
#include "bwtlab/core/work.hpp"

namespace bwtlab::detail {

/// Step 2: the cell of the new suffix. Before it come the terminator, the suffixes that start with
/// a smaller symbol, and those that start with the same one and go on with a smaller suffix.
template <class Symbol>
std::size_t place_of_suffix(std::span<Symbol> cells, std::size_t start, std::size_t terminator) {
  const Symbol& added = cells[start];
  const auto not_larger = [&](const Symbol& other) { return !(added < other); };
  const auto smaller = [&](const Symbol& other) { return other < added; };
  const auto split = cells.begin() + terminator;
  counted_work.reads += (terminator - start - 1) + (cells.size() - terminator - 1);
  return start + 1 + std::count_if(cells.begin() + start + 1, split, not_larger) +
         std::count_if(split + 1, cells.end(), smaller);
}

/// Steps 3 and 4: the symbol takes the terminator's cell, and the terminator goes to `place`.
template <class Symbol>
void insert_suffix(std::span<Symbol> cells, std::size_t start, std::size_t terminator,
                   std::size_t place) {
  Symbol marker = std::exchange(cells[terminator], std::move(cells[start]));
  std::move(cells.begin() + start + 1, cells.begin() + place + 1, cells.begin() + start);
  cells[place] = std::move(marker);
  counted_work.moves += place - start + 2;
}

inline void require_terminator_row(std::size_t row, std::size_t rows) {
  if (row >= rows) throw InvalidArgument("the terminator's row is out of range");
}

/// Section 3: all rounds of the inverse, with one of the selections of read_only_selection.hpp.
template <class Symbol, class Selection>
void remove_suffixes(std::span<Symbol> cells, std::size_t terminator, Selection selection) {
  for (; cells.size() > 1; cells = cells.subspan(1)) {
    if (terminator == 0) throw_not_a_bwt();
    // The text's next symbol is the one that sorting would bring to the terminator's row.
    const std::size_t next = selection.take(cells, terminator, terminator - 1);
    Symbol symbol = std::move(cells[next]);
    cells[next] = std::move(cells[terminator]);
    std::move_backward(cells.begin(), cells.begin() + terminator, cells.begin() + terminator + 1);
    cells[0] = std::move(symbol);
    counted_work.moves += terminator + 2;
    terminator = next < terminator ? next : next - 1;
  }
}

/// Louza and Telles's steps 2' and 2'': the LCP of the new suffix with the one before it (-1) or
/// after it (+1). That is one more than the least LCP value from the terminator to the nearest
/// equal symbol in that direction, or 0 if there is none. Clears `fits` instead of overflowing.
template <int Direction, class Symbol, class Value>
Value lcp_with_neighbour(std::span<Symbol> cells, std::span<Value> lcp, std::size_t start,
                         std::size_t terminator, bool& fits) {
  constexpr Value kLargest = std::numeric_limits<Value>::max();
  Value least = kLargest;
  bool found = false;
  std::size_t at = terminator + Direction;
  for (; !found && at > start && at < cells.size(); at += Direction) {
    least = std::min(least, lcp[Direction < 0 ? at + 1 : at]);
    found = !(cells[at] < cells[start] || cells[start] < cells[at]);
  }
  counted_work.reads += 2 * ((Direction < 0 ? terminator - at : at - terminator) - 1);
  if (!found) return 0;
  if (least < kLargest) return least + 1;
  fits = false;
  return kLargest;
}

}  // namespace bwtlab::detail
