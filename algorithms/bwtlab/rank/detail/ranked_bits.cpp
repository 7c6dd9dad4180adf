#include "bwtlab/rank/detail/ranked_bits.hpp"

#include "bwtlab/core/detail/simd.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bwtlab/rank/detail/ranked_bits.cpp"
#include <hwy/foreach_target.h>

#include "bwtlab/rank/detail/bit_cursor-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

// Fills the counters of one superblock's blocks, and returns its count.
std::uint64_t count_blocks(Counted what, const std::uint64_t* words,
                           std::span<std::uint16_t> blocks) {
  std::uint64_t count = 0;
  for (std::uint16_t& before : blocks) {
    before = count;
    count += count_ones(counted_bits(what, words)) + count_ones(counted_bits(what, words + 1));
    words += 2;
  }
  return count;
}

std::uint64_t rank_once(const RankedBits& ranked, std::uint64_t at) {
  return BitCursor(ranked).ones_before(at);
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {

BitCounters::BitCounters(const BitVector& bits, Counted what, Queries queries)
    : blocks_((bits.size() >> kBlockShift) + 1) {
  constexpr std::uint64_t kBlocks = 1 << (kSuperblockShift - kBlockShift);
  for (std::uint64_t first = 0; first < blocks_.size(); first += kBlocks) {
    const std::span blocks(&blocks_[first], std::min(kBlocks, blocks_.size() - first));
    superblocks_.push_back(total_);
    total_ += BWTLAB_DISPATCH(count_blocks)(what, &bits.words()[2 * first], blocks);
    for (std::size_t at = 0; queries != Queries::rank && hints_.size() << kHintShift < total_;) {
      const std::uint64_t wanted = (hints_.size() << kHintShift) - superblocks_.back();
      while (at + 1 < blocks.size() && blocks[at + 1] <= wanted) ++at;
      hints_.push_back(first + at);
    }
  }
  if (queries != Queries::rank) hints_.push_back(blocks_.size() - 1);
}

std::uint64_t RankedBits::ones_before(std::uint64_t at) const {
  return BWTLAB_DISPATCH(rank_once)(*this, at);
}

}  // namespace bwtlab::detail
#endif
