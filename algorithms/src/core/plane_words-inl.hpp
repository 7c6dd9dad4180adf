// Inserting rows into bit planes, and reading them back, 64 rows at a time.
#if defined(BWTLAB_PLANE_WORDS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_PLANE_WORDS_INL
#undef BWTLAB_PLANE_WORDS_INL
#else
#define BWTLAB_PLANE_WORDS_INL
#endif

#include <span>

#include "core/bytes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

/// Moves the bits of each plane up, so as to leave zeros at the bits of `gaps`.
template <bool ByDeposit, std::size_t Planes>
HWY_INLINE void open_gaps(std::array<std::uint64_t, Planes>& planes, std::uint64_t gaps) {
  if constexpr (ByDeposit) {
    for (std::uint64_t& plane : planes) plane = deposit_bits(plane, ~gaps);
    return;
  }
  // `gaps | -gaps` is all bits from the lowest gap up, and adding those to themselves shifts them.
  // Most words have at most three gaps, and a round without one does nothing: that saves a branch.
  do {
#pragma GCC unroll 3
    for (unsigned round = 0; round < 3; ++round, gaps &= gaps - 1) {
      for (std::uint64_t& plane : planes) plane += plane & (gaps | -gaps);
    }
  } while (gaps != 0);
}

/// The codes of 64 rows, where planes[b] holds bit b of each.
HWY_INLINE void unpack_word(const std::array<std::uint64_t, 3>& planes, std::uint8_t* codes) {
  const auto bits = [&](unsigned plane, unsigned row) BWTLAB_INLINE_LAMBDA {
    return reinterpret_cast<const std::uint8_t*>(&planes[plane]) + row / 8;
  };
#if BWTLAB_PORTABLE
  static constexpr auto kBitsAsBytes = [] {
    std::array<std::uint64_t, 256> words{};
    for (unsigned byte = 1; byte < 256; ++byte) words[byte] = words[byte / 2] << 8 | byte % 2;
    return words;
  }();
  for (unsigned row = 0; row < 64; row += 8) {
    std::uint64_t eight = 0;
    for (unsigned plane = 0; plane < 3; ++plane) eight |= kBitsAsBytes[*bits(plane, row)] << plane;
    std::memcpy(codes + row, &eight, sizeof eight);
  }
#else
  const hn::FixedTag<std::uint8_t, 32> tag;
  for (unsigned row = 0; row < 64; row += hn::Lanes(tag)) {
    auto all = hn::Zero(tag);
    for (unsigned plane = 0; plane < 3; ++plane)
      all |= hn::IfThenElseZero(hn::LoadMaskBits(tag, bits(plane, row)), hn::Set(tag, 1 << plane));
    hn::StoreU(all, tag, codes + row);
  }
#endif
}

/// The codes of the rows from `row`. `planes_of(word)` gives the planes of 64 rows.
template <class PlanesOf>
HWY_INLINE void unpack_rows(PlanesOf&& planes_of, std::uint64_t row, std::span<std::uint8_t> out) {
  while (!out.empty()) {
    const std::size_t count = std::min(out.size(), 64 - row % 64);
    std::array<std::uint8_t, 64> partial;
    unpack_word(planes_of(row / 64), count == 64 ? out.data() : partial.data());
    if (count < 64) std::memcpy(out.data(), &partial[row % 64], count);
    row += count;
    out = out.subspan(count);
  }
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
