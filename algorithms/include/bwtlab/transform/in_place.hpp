// The BWT, its inverse and the LCP array in the cells that hold the input, in O(n^2) time and O(1)
// further cells. Nothing is allocated. A Symbol needs only `<` and to be movable. The terminator is
// identified by its position, so its cell is moved about but never compared.
//
// Crochemore, Grossi, Kärkkäinen and Landau, "Computing the Burrows-Wheeler transform in place and
// in small space", Journal of Discrete Algorithms 32, 2015, doi:10.1016/j.jda.2015.01.004. Louza
// and Telles, "Computing the BWT and the LCP array in constant space", IWOCA 2015,
// doi:10.1007/978-3-319-29516-9_26.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "bwtlab/core/error.hpp"
#include "bwtlab/core/work.hpp"
#include "bwtlab/transform/detail/in_place_steps.hpp"
#include "bwtlab/transform/detail/read_only_selection.hpp"

namespace bwtlab {

/// The last cell is the terminator. Returns its row. Theorem 1.
template <class Symbol>
std::size_t in_place_bwt(std::span<Symbol> cells) {
  if (cells.empty()) throw InvalidArgument("there must be a cell for the terminator");
  std::size_t terminator = cells.size() - 1;
  for (std::size_t start = cells.size() - 1; start-- > 0;) {
    const std::size_t place = detail::place_of_suffix(cells, start, terminator);
    detail::insert_suffix(cells, start, terminator, place);
    terminator = place;
  }
  return terminator;
}

struct InPlaceLcp {
  std::size_t terminator_row;
  /// False if a value was too large for its type. Such values are the type's largest.
  bool fits;
};

/// in_place_bwt, which also fills `lcp`, of the same size.
template <class Symbol, class Value>
InPlaceLcp in_place_bwt_lcp(std::span<Symbol> cells, std::span<Value> lcp) {
  if (cells.empty() || lcp.size() != cells.size()) {
    throw InvalidArgument("there must be a cell for the terminator, and one value for each cell");
  }
  InPlaceLcp result{cells.size() - 1, true};
  lcp.back() = 0;
  for (std::size_t start = cells.size() - 1; start-- > 0;) {
    const std::size_t terminator = result.terminator_row;
    const std::size_t place = detail::place_of_suffix(cells, start, terminator);
    const Value above = detail::lcp_with_neighbour<-1>(cells, lcp, start, terminator, result.fits);
    const Value below = detail::lcp_with_neighbour<+1>(cells, lcp, start, terminator, result.fits);
    detail::insert_suffix(cells, start, terminator, place);
    std::copy(lcp.begin() + start + 1, lcp.begin() + place + 1, lcp.begin() + start);
    counted_work.moves += place - start;
    lcp[place] = above;
    if (place + 1 < lcp.size()) lcp[place + 1] = below;
    result.terminator_row = place;
  }
  return result;
}

/// Turns a BWT back into its text, with the terminator last. Theorem 2: O(n^2 log n) expected time,
/// and for std::uint8_t, by Corollary 3's 256 counters, O(n^2). Throws InvalidInput if the cells
/// are no BWT; they are then left in some other order.
template <class Symbol>
void in_place_unbwt(std::span<Symbol> cells, std::size_t terminator_row) {
  detail::require_terminator_row(terminator_row, cells.size());
  if constexpr (std::is_same_v<Symbol, std::uint8_t>) {
    detail::remove_suffixes(cells, terminator_row,
                            detail::CountingSelection(cells, terminator_row));
  } else {
    detail::remove_suffixes(cells, terminator_row, detail::RandomSelection());
  }
}

/// The same with Corollary 1's bound on any input, by comparisons alone: O(n^(2 + 1/(s + 1)) log^s
/// n) time in O(s) cells, where s is `levels`.
template <class Symbol>
void in_place_unbwt_deterministic(std::span<Symbol> cells, std::size_t terminator_row,
                                  unsigned levels = 2) {
  detail::require_terminator_row(terminator_row, cells.size());
  detail::remove_suffixes(cells, terminator_row, detail::DeterministicSelection{levels});
}

}  // namespace bwtlab
