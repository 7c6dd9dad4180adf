// The excess at a position in balanced parentheses is the number of opening minus closing ones
// before it. Where a node opens it is the node's level, and it next falls to that just after the
// node closes.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "bwtlab/core/detail/bit_vector.hpp"

namespace bwtlab::detail {

/// What eight parentheses do to the excess, read in one direction.
struct ByteExcess {
  std::int8_t change;
  /// The lowest that it gets, which is at most 0.
  std::int8_t least;
  /// For d from 1 to -least, in 3 bits each: the steps before the one that first lowers it by d.
  std::uint32_t steps;

  unsigned steps_to_drop(std::int64_t drop) const { return (steps >> 3 * (drop - 1) & 7) + 1; }
};

constexpr std::array<ByteExcess, 256> byte_excesses(bool backward) {
  std::array<ByteExcess, 256> table{};
  for (unsigned byte = 0; byte < table.size(); ++byte) {
    ByteExcess& entry = table[byte];
    for (unsigned step = 0; step < 8; ++step) {
      const bool opens = (byte >> (backward ? 7 - step : step) & 1) != 0;
      entry.change += opens != backward ? 1 : -1;
      if (entry.change < entry.least) entry.steps |= step << 3 * -entry.least--;
    }
  }
  return table;
}

inline constexpr auto kForwardExcess = byte_excesses(false);
inline constexpr auto kBackwardExcess = byte_excesses(true);

/// The least excess in each block of parentheses, both of its ends included, and a tree of minima
/// over those: Navarro and Sadakane's range min tree, in 0.08 bits each.
class ExcessMinima {
 public:
  static constexpr std::uint64_t kBlock = 256;

  /// Throws InvalidInput unless the bits are the parentheses of one tree.
  explicit ExcessMinima(const BitVector& bits);

  /// The nearest block after, or before, `block` that gets down to `excess`. There must be one.
  std::uint64_t next_reaching(std::uint64_t block, std::int64_t excess) const;
  std::uint64_t previous_reaching(std::uint64_t block, std::int64_t excess) const;
  /// The minimum of `bound` and of the excess in the blocks from `begin` to before `end`.
  std::int64_t least(std::uint64_t begin, std::uint64_t end, std::int64_t bound) const;
  std::uint64_t size_in_bytes() const;

 private:
  static constexpr std::uint64_t kFanOut = 16;

  std::int64_t at(std::size_t level, std::uint64_t index) const {
    return level == 0 ? levels_[0][index / kFanOut] + above_group_[index]
                      : levels_[level - 1][index];
  }

  // For each block, how far it is above the least of its group, which is in levels_[0].
  std::vector<std::uint16_t> above_group_;
  std::vector<std::vector<std::int64_t>> levels_;
};

}  // namespace bwtlab::detail
