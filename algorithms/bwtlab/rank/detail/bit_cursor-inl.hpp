#if defined(BWTLAB_BIT_CURSOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_BIT_CURSOR_INL
#undef BWTLAB_BIT_CURSOR_INL
#else
#define BWTLAB_BIT_CURSOR_INL
#endif

#include "bwtlab/core/detail/bytes-inl.hpp"
#include "bwtlab/rank/detail/ranked_bits.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

/// Queries on RankedBits.
class BitCursor {
 public:
  explicit BitCursor(const RankedBits& ranked)
      : words_(ranked.bits().words().data()),
        blocks_(ranked.blocks()),
        superblocks_(ranked.superblocks()),
        zeros_(ranked.zeros()) {}

  HWY_INLINE std::uint64_t zeros() const { return zeros_; }

  HWY_INLINE void prefetch(std::uint64_t at) const {
    __builtin_prefetch(words_ + at / 64);
    __builtin_prefetch(blocks_ + (at >> RankedBits::kBlockShift));
  }

  HWY_INLINE std::uint64_t ones_before(std::uint64_t at) const {
    const std::uint64_t block = at >> RankedBits::kBlockShift;
    const auto& counted = kRowsBefore[at & low_bits(RankedBits::kBlockShift)];
    return superblocks_[at >> RankedBits::kSuperblockShift] + blocks_[block] +
           count_ones(words_[2 * block] & counted[0]) +
           count_ones(words_[2 * block + 1] & counted[1]);
  }

  /// Where a bit of that value at `at` would go if the bits were sorted stably.
  HWY_INLINE std::uint64_t sorted_place(bool bit, std::uint64_t at) const {
    const std::uint64_t ones = ones_before(at);
    return bit ? zeros_ + ones : at - ones;
  }

 private:
  const std::uint64_t* words_;
  const std::uint16_t* blocks_;
  const std::uint64_t* superblocks_;
  std::uint64_t zeros_;
};

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
