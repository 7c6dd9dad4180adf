// Byte and bit primitives, in the best form that each instruction set has.
#if defined(BWTLAB_BYTES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_BYTES_INL
#undef BWTLAB_BYTES_INL
#else
#define BWTLAB_BYTES_INL
#endif

#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/detail/simd.hpp"

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr bool kPortable = HWY_TARGET == HWY_STATIC_TARGET;
constexpr bool kAvx512 = HWY_TARGET == HWY_AVX3_DL;

HWY_INLINE unsigned count_ones(std::uint64_t word) {
#if HWY_TARGET == HWY_STATIC_TARGET && HWY_ARCH_X86 && !defined(__POPCNT__)
  // Without the instruction the builtin is a library call, which costs more than the sum itself.
  word -= (word >> 1) & 0x5555555555555555;
  word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333);
  return (((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101) >> 56;
#else
  return __builtin_popcountll(word);
#endif
}

/// The position of the lowest set bit, or 64 if there is none.
HWY_INLINE unsigned lowest_bit(std::uint64_t word) {
#if HWY_TARGET == HWY_STATIC_TARGET
  return std::countr_zero(word);
#else
  return _tzcnt_u64(word);
#endif
}

/// The bits of `word` that `mask` selects, moved to the low end.
HWY_INLINE std::uint64_t extract_bits(std::uint64_t word, std::uint64_t mask) {
#if HWY_TARGET == HWY_STATIC_TARGET
  std::uint64_t packed = 0;
  for (unsigned bit = 0; mask != 0; mask &= mask - 1, ++bit) {
    packed |= static_cast<std::uint64_t>((word & mask & -mask) != 0) << bit;
  }
  return packed;
#else
  return _pext_u64(word, mask);
#endif
}

/// Bit i is set where lane i is.
template <class Tag, class Mask>
HWY_INLINE std::uint64_t mask_bits(Tag tag, Mask mask) {
  std::uint64_t bits = 0;
  hn::StoreMaskBits(tag, mask, reinterpret_cast<std::uint8_t*>(&bits));
  return bits;
}

/// Bit i is set where bytes[i] == value. Reads `Count` bytes: 32 or 64.
template <unsigned Count = 64>
HWY_INLINE std::uint64_t match_bytes(const std::uint8_t* bytes, std::uint8_t value) {
  std::uint64_t matches = 0;
  if constexpr (kPortable) {
    constexpr std::uint64_t kLowSeven = 0x7F7F7F7F7F7F7F7F;
    for (unsigned at = 0; at < Count; at += 8) {
      const std::uint64_t differs = load_word(bytes + at) ^ (0x0101010101010101 * value);
      const std::uint64_t equal = ~(((differs & kLowSeven) + kLowSeven) | differs | kLowSeven);
      matches |= (((equal >> 7) * 0x0102040810204080) >> 56) << at;
    }
  } else {
    const hn::CappedTag<std::uint8_t, Count> tag;
    for (unsigned at = 0; at < Count; at += hn::Lanes(tag)) {
      matches |= mask_bits(tag, hn::Eq(hn::LoadU(tag, bytes + at), hn::Set(tag, value))) << at;
    }
  }
  return matches;
}

/// How often `value` occurs in bytes[0, size). May read up to 64 bytes past the end.
HWY_INLINE std::uint64_t count_padded(const std::uint8_t* bytes, std::uint64_t size,
                                      std::uint8_t value) {
  std::uint64_t count = 0;
  for (; size >= 64; size -= 64, bytes += 64) count += count_ones(match_bytes(bytes, value));
  return count + count_ones(match_bytes(bytes, value) & low_bits(size));
}

/// How often `value` occurs in bytes[0, size). Reads nothing else.
HWY_INLINE std::uint64_t count_equal(const std::uint8_t* bytes, std::uint64_t size,
                                     std::uint8_t value) {
  std::uint64_t count = 0;
  for (; size >= 64; size -= 64, bytes += 64) count += count_ones(match_bytes(bytes, value));
  for (; size > 0; --size) count += *bytes++ == value ? 1 : 0;
  return count;
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
