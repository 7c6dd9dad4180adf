// Rows of one BWT, or of two that are followed in step. `Sides` is their number. A row of the union
// of two is the sum of a row of each.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>

namespace bwtlab::detail {

using Word = std::uint64_t;

/// A place between two suffixes: for each BWT, how many of its rows come before it.
template <unsigned Sides>
using Bound = std::array<Word, Sides>;

template <std::size_t Sides>
constexpr std::uint64_t row_of(const std::array<Word, Sides>& bound) {
  return Sides == 1 ? bound.front() : bound.front() + bound.back();
}

/// The rows from `begin` to before `end`.
template <unsigned Sides>
struct Range {
  Bound<Sides> begin;
  Bound<Sides> end;

  std::uint64_t rows() const { return row_of(end) - row_of(begin); }
  bool has_both_sides() const { return begin.front() != end.front() && begin.back() != end.back(); }
};

/// A node's bounds are those of its children. Between the first two are the suffixes that end at
/// the node, if any. Each later pair of neighbours encloses those that go on with one symbol.
///
/// This copies them to `out`, which may be in place, and drops the symbols' children that are
/// empty.
template <std::size_t Sides>
[[gnu::always_inline]] inline std::span<const std::array<Word, Sides>> without_empty(
    std::span<const std::array<Word, Sides>> bounds, std::array<Word, Sides>* out) {
  out[0] = bounds[0];
  out[1] = bounds[1];
  std::size_t count = 2;
  std::uint64_t previous = row_of(bounds[1]);
  for (const auto& bound : bounds.subspan(2)) {
    out[count] = bound;
    count += std::exchange(previous, row_of(bound)) != row_of(bound) ? 1 : 0;
  }
  return {out, count};
}

}  // namespace bwtlab::detail
