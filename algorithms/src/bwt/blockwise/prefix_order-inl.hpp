#if defined(BWTLAB_PREFIX_ORDER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_PREFIX_ORDER_INL
#undef BWTLAB_PREFIX_ORDER_INL
#else
#define BWTLAB_PREFIX_ORDER_INL
#endif

#include "bwt/blockwise/block.hpp"
#include "core/bytes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

/// Compares two suffixes of a block by their first kDepth symbols, which breaks most ties.
class PrefixOrder {
 public:
  static constexpr unsigned kDepth = 32;
  static constexpr bool kHasExact = true;

  explicit PrefixOrder(Block& block)
      : text_(block.text()),
        names_(block.names()),
        size_(block.size()),
        terminators_(block.code_offset() == 0 ? ~std::uint64_t{0} : 0) {}

  HWY_INLINE void prefetch(std::uint64_t position) const {
    __builtin_prefetch(text_ + position);
    __builtin_prefetch(text_ + position + kDepth - 1);
  }

  /// Whether the suffix is so near the block's end that comparisons with it never tie: they end at
  /// the old suffix's name.
  HWY_INLINE bool is_exact(std::uint64_t position) const { return position + kDepth >= size_; }

  /// Negative if `left` comes first, and 0 if the first kDepth symbols agree. Other threads may
  /// refine names meanwhile: a name is compared only with the old suffix's, and there the keys
  /// decide.
  HWY_INLINE int operator()(std::uint64_t left, std::uint64_t right) const {
    const std::uint64_t stops = ~match_pairs<kDepth>(text_ + left, text_ + right) |
                                (match_bytes<kDepth>(text_ + left, 0) & terminators_);
    const std::uint64_t common = lowest_bit(stops);
    const std::uint64_t inside = size_ - std::max(left, right);
    if (HWY_UNLIKELY(inside <= common)) {
      if (left == right) return 0;
      return name(left + inside) < name(right + inside) ? -1 : 1;
    }
    // Two terminators are ordered by position.
    const int order = 2 * (text_[left + common] - text_[right + common]) + (left > right ? 1 : 0) -
                      (left < right ? 1 : 0);
    return order & -static_cast<int>(common < kDepth);
  }

 private:
  HWY_INLINE std::uint64_t name(std::uint64_t position) const {
    return std::atomic_ref(names_[position]).load(std::memory_order_relaxed);
  }

  const std::uint8_t* text_;
  std::uint64_t* names_;
  std::uint64_t size_;
  std::uint64_t terminators_;
};

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
