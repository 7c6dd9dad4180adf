#pragma once

#include <cstdint>
#include <vector>

#include "bwtlab/core/detail/bit_vector.hpp"

namespace bwtlab::detail {

/// Bits with counters for rank, which add an eighth. BitCursor answers the queries.
class RankedBits {
 public:
  static constexpr unsigned kBlockShift = 7;
  static constexpr unsigned kSuperblockShift = 16;

  explicit RankedBits(BitVector bits);

  const BitVector& bits() const { return bits_; }
  std::uint64_t zeros() const { return zeros_; }
  /// The ones from the start of a block's superblock to the block, and before a superblock.
  const std::uint16_t* blocks() const { return blocks_.data(); }
  const std::uint64_t* superblocks() const { return superblocks_.data(); }
  std::uint64_t size_in_bytes() const {
    return bits_.words().size_bytes() + blocks_.size() * sizeof(std::uint16_t) +
           superblocks_.size() * sizeof(std::uint64_t);
  }

 private:
  BitVector bits_;
  Buffer<std::uint16_t> blocks_;
  std::vector<std::uint64_t> superblocks_;
  std::uint64_t zeros_ = 0;
};

}  // namespace bwtlab::detail
