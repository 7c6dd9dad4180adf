#include "bwtlab/rank/detail/ranked_bits.hpp"

#include <bit>
#include <utility>

namespace bwtlab::detail {

RankedBits::RankedBits(BitVector bits)
    : bits_(std::move(bits)), blocks_((bits_.size() >> kBlockShift) + 1) {
  superblocks_.reserve((bits_.size() >> kSuperblockShift) + 1);
  std::uint64_t ones = 0;
  for (std::uint64_t block = 0; block < blocks_.size(); ++block) {
    if ((block & low_bits(kSuperblockShift - kBlockShift)) == 0) superblocks_.push_back(ones);
    blocks_[block] = ones - superblocks_.back();
    ones += std::popcount(bits_.words()[2 * block]) + std::popcount(bits_.words()[2 * block + 1]);
  }
  zeros_ = bits_.size() - ones;
}

}  // namespace bwtlab::detail
