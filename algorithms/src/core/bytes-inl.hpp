// Byte and bit primitives, in the best form that each instruction set has.
#if defined(BWTLAB_BYTES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_BYTES_INL
#undef BWTLAB_BYTES_INL
#else
#define BWTLAB_BYTES_INL
#endif

#include <algorithm>
#include <array>

#include "bwtlab/core/detail/bits.hpp"
#include "core/fast_deposit.hpp"

#include "core/simd.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr bool kPortable = BWTLAB_PORTABLE;

HWY_INLINE unsigned count_ones(std::uint64_t word) {
#if BWTLAB_PORTABLE && HWY_ARCH_X86 && !defined(__POPCNT__)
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
#if BWTLAB_PORTABLE
  return std::countr_zero(word);
#else
  return _tzcnt_u64(word);
#endif
}

/// The bits of `word` that `mask` selects, moved to the low end.
HWY_INLINE std::uint64_t extract_bits(std::uint64_t word, std::uint64_t mask) {
#if BWTLAB_PORTABLE
  std::uint64_t packed = 0;
  for (unsigned bit = 0; mask != 0; mask &= mask - 1, ++bit) {
    packed |= static_cast<std::uint64_t>((word & mask & -mask) != 0) << bit;
  }
  return packed;
#else
  return _pext_u64(word, mask);
#endif
}

/// The low bits of `word`, moved up to the bits of `mask`.
HWY_INLINE std::uint64_t deposit_bits(std::uint64_t word, std::uint64_t mask) {
#if BWTLAB_PORTABLE
  std::uint64_t spread = 0;
  for (; mask != 0; mask &= mask - 1, word >>= 1) spread |= mask & -mask & -(word & 1);
  return spread;
#else
  return _pdep_u64(word, mask);
#endif
}

/// Whether `deposit_bits` is fast enough for a kernel's inner loop.
HWY_INLINE bool deposits_pay() { return !kPortable && has_fast_deposit(); }

/// For each offset below 128, the mask of the rows before it, as two words.
alignas(64) inline constexpr auto kRowsBefore = [] {
  std::array<std::array<std::uint64_t, 2>, 128> masks{};
  for (unsigned offset = 0; offset < 64; ++offset) {
    masks[offset] = {low_bits(offset), 0};
    masks[64 + offset] = {~std::uint64_t{0}, low_bits(offset)};
  }
  return masks;
}();

/// For each code and plane: all ones where the code's bit is 0.
alignas(64) inline constexpr auto kCodeFlips = [] {
  std::array<std::array<std::array<std::uint64_t, 2>, 4>, 8> flips{};
  for (unsigned code = 0; code < 8; ++code) {
    for (unsigned plane = 0; plane < 3; ++plane)
      flips[code][plane].fill(std::uint64_t{code >> plane & 1} - 1);
  }
  return flips;
}();

/// How many of the first `rows` < 128 rows have `code`, where planes[b] holds bit b of their codes.
HWY_INLINE unsigned count_code(const std::array<std::array<std::uint64_t, 2>, 3>& planes,
                               std::size_t code, std::size_t rows) {
  std::array<std::uint64_t, 2> matches;
  const hn::CappedTag<std::uint64_t, 2> tag;
  for (unsigned half = 0; half < 2; half += hn::Lanes(tag)) {
    auto bits = hn::LoadU(tag, &kRowsBefore[rows][half]);
    for (unsigned plane = 0; plane < 3; ++plane) {
      bits = bits & (hn::LoadU(tag, &planes[plane][half]) ^
                     hn::LoadU(tag, &kCodeFlips[code][plane][half]));
    }
    hn::StoreU(bits, tag, &matches[half]);
  }
  return count_ones(matches[0]) + count_ones(matches[1]);
}

/// Bit i is set where lane i is.
template <class Tag, class Mask>
HWY_INLINE std::uint64_t mask_bits(Tag tag, Mask mask) {
  std::uint64_t bits = 0;
  hn::StoreMaskBits(tag, mask, reinterpret_cast<std::uint8_t*>(&bits));
  return bits;
}

/// Bit i is the lowest bit of byte i of the word.
HWY_INLINE std::uint64_t gather_low_bits(std::uint64_t word) {
  return ((word & 0x0101010101010101) * 0x0102040810204080) >> 56;
}

/// Bit i is set where byte i of the word is 0.
HWY_INLINE std::uint64_t zero_bytes(std::uint64_t word) {
  constexpr std::uint64_t kLowSeven = 0x7F7F7F7F7F7F7F7F;
  return gather_low_bits(~(((word & kLowSeven) + kLowSeven) | word) >> 7);
}

/// Bit i is set where bytes[i] == value. Reads `Count` bytes: 32 or 64.
template <unsigned Count = 64>
HWY_INLINE std::uint64_t match_bytes(const std::uint8_t* bytes, std::uint8_t value) {
  const hn::CappedTag<std::uint8_t, Count> tag;
  std::uint64_t matches = 0;
  for (unsigned at = 0; at < Count; at += kPortable ? 8 : hn::Lanes(tag)) {
    matches |= (kPortable ? zero_bytes(load_word(bytes + at) ^ (0x0101010101010101U * value))
                          : mask_bits(tag, hn::LoadU(tag, bytes + at) == hn::Set(tag, value)))
               << at;
  }
  return matches;
}

/// Bit i is set where left[i] == right[i].
template <unsigned Count>
HWY_INLINE std::uint64_t match_pairs(const std::uint8_t* left, const std::uint8_t* right) {
  const hn::CappedTag<std::uint8_t, Count> tag;
  std::uint64_t matches = 0;
  for (unsigned at = 0; at < Count; at += kPortable ? 8 : hn::Lanes(tag)) {
    matches |= (kPortable ? zero_bytes(load_word(left + at) ^ load_word(right + at))
                          : mask_bits(tag, hn::LoadU(tag, left + at) == hn::LoadU(tag, right + at)))
               << at;
  }
  return matches;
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
