// The rows, grouped by the first few symbols of their suffixes.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "bwtlab/core/detail/bit_vector.hpp"
#include "rank/any_rank.hpp"
#include "rank/bounds.hpp"

namespace bwtlab::detail {

template <unsigned Sides>
using Ranks = std::array<const AnyRank*, Sides>;

/// Level d cuts the rows into groups, wherever the LCP value is at most d.
struct Level {
  Level(std::uint64_t n, unsigned sides) : joined(n), second(sides == 2 ? n : 0) {}

  /// The rows that are in one group with the row above.
  BitVector joined;
  /// With two sides, the rows of the second. Their true places within a group are not known yet, so
  /// each group lists them last.
  BitVector second;
};

struct ListedValue {
  std::uint64_t row;
  std::uint64_t lcp;
};

/// The first level with so many new cuts that sweeping is cheaper than listing them.
struct FirstLevel {
  Level level;
  std::uint64_t depth;
  /// The values below `depth`.
  std::vector<ListedValue> listed;
};

/// Nothing if none of the first levels has that many, as in an input of few distinct substrings.
template <unsigned Sides>
std::optional<FirstLevel> find_first_level(Ranks<Sides> ranks);

/// Computes `next` from `level`. `next` must hold `level` or an earlier one. It also flips the bits
/// of `flipped` at the rows that `level` joins. Returns how many rows `next` joins. The ranks are
/// DNA blocks, and with two sides have no rare symbols.
template <unsigned Sides>
std::uint64_t sweep_level(Ranks<Sides> ranks, const Level& level, Level& next, BitVector& flipped,
                          unsigned threads);

}  // namespace bwtlab::detail
