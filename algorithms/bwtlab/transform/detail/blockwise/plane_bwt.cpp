#include "bwtlab/transform/detail/blockwise/plane_bwt.hpp"

#include <algorithm>
#include <cstring>

#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/detail/simd.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bwtlab/transform/detail/blockwise/plane_bwt.cpp"
#include <hwy/foreach_target.h>

#include "bwtlab/core/detail/bytes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

using Block = PlaneBwt::Block;

// The new rows among 64: their bits in the three planes, and then where they are.
using NewRows = std::array<std::uint64_t, 4>;

HWY_INLINE void scatter(const GrowingBwt::Rewrite& work, NewRows* words) {
  for (const std::uint64_t insertion : work.insertions) {
    const std::uint64_t row = Insertion::row(insertion) - work.first_row;
    const std::uint64_t bits = Insertion::code(insertion) | 8;
    for (unsigned plane = 0; plane < 4; ++plane)
      words[row / 64][plane] |= (bits >> plane & 1) << row % 64;
  }
}

// `Codes` is at least the number in use; a constant, so that the counters stay in registers.
template <unsigned Codes>
void rewrite_planes(const GrowingBwt::Rewrite& work, Block* out, unsigned codes) {
  constexpr std::uint64_t kWords = GrowingBwt::kSuperblockRows / 64;
  // The block after the last row is written too: a rank may be asked for there.
  const std::uint64_t words = std::min(kWords, (work.rows / PlaneBwt::kLineRows + 1) * 2);
  alignas(64) std::array<NewRows, kWords> added;
  std::fill_n(added.begin(), words, NewRows{});
  scatter(work, added.data());

  const auto* old = reinterpret_cast<const Block*>(work.old);
  std::array<std::uint64_t, Codes> totals{};
  std::uint64_t from = work.skipped;
  for (std::uint64_t word = 0; word < words; word += 2, ++out) {
    for (unsigned code = 1; code < Codes; ++code) out->counts[code] = totals[code];
    for (unsigned half = 0; half < 2; ++half) {
      const NewRows& fresh = added[word + half];
      std::array<std::uint64_t, 3> planes;
      for (unsigned plane = 0; plane < 3; ++plane) {
        const std::uint64_t low = old[from / 128].planes[plane][from / 64 % 2];
        const std::uint64_t high = old[(from + 64) / 128].planes[plane][(from + 64) / 64 % 2];
        const std::uint64_t kept = low >> from % 64 | high << 1 << (63 - from % 64);
        out->planes[plane][half] = planes[plane] = spread_around(kept, fresh[3]) | fresh[plane];
      }
      from += 64 - count_ones(fresh[3]);
      for (unsigned code = 1; code < Codes; ++code) {
        const auto bit = [&](unsigned plane) BWTLAB_INLINE_LAMBDA {
          return (code >> plane & 1) != 0 ? planes[plane] : ~planes[plane];
        };
        totals[code] += count_ones(bit(0) & bit(1) & bit(2));
      }
    }
  }
  std::copy_n(totals.begin(), codes, work.totals);
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {

PlaneBwt::PlaneBwt(const Composition& composition) : GrowingBwt(composition, kLineRows) {
  for (unsigned bits = 0; bits < quads_.size(); ++bits) {
    for (unsigned row = 0; row < 4; ++row) {
      const unsigned code = (bits >> row & 1) | (bits >> (row + 3) & 2) | (bits >> (row + 6) & 4);
      if (code < codes().size()) quads_[bits][row] = codes().bytes[code];
    }
  }
}

void PlaneBwt::fill(std::uint64_t row, unsigned code) {
  for (unsigned plane = 0; plane < 3; ++plane) {
    writable_blocks()[row / 128].planes[plane][row / 64 % 2] |= std::uint64_t{code >> plane & 1}
                                                                << row % 64;
  }
}

void PlaneBwt::rewrite(const Rewrite& work) {
  const auto kernel =
      codes().size() <= 5 ? BWTLAB_DISPATCH(rewrite_planes<5>) : BWTLAB_DISPATCH(rewrite_planes<8>);
  kernel(work, writable_blocks() + work.first_row / kLineRows, codes().size());
}

void PlaneBwt::read(std::uint64_t offset, std::span<std::uint8_t> out) const {
  while (!out.empty()) {
    const auto& planes = blocks()[offset / 128].planes;
    const unsigned half = offset / 64 % 2;
    const std::array bits = {planes[0][half], planes[1][half], planes[2][half]};
    std::array<std::uint8_t, 64> bytes;
    for (unsigned row = 0; row < 64; row += 4) {
      const unsigned index =
          (bits[0] >> row & 15) | (bits[1] >> row & 15) << 4 | (bits[2] >> row & 15) << 8;
      std::memcpy(&bytes[row], &quads_[index], 4);
    }
    const std::size_t count = std::min(out.size(), 64 - offset % 64);
    std::memcpy(out.data(), &bytes[offset % 64], count);
    offset += count;
    out = out.subspan(count);
  }
}

}  // namespace bwtlab::detail
#endif
