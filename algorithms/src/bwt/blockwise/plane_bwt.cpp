#include "bwt/blockwise/plane_bwt.hpp"

#include <algorithm>
#include <cstring>

#include "bwtlab/core/detail/bits.hpp"
#include "core/translate.hpp"

#include "core/plane_words-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

using PerHeld = std::array<std::uint64_t, 8>;

// The new rows among 64: their bits in the three planes, and then where they are.
using NewRows = std::array<std::uint64_t, 4>;

alignas(32) constexpr auto kBitsOfCode = [] {
  std::array<NewRows, 8> bits{};
  for (std::uint64_t code = 0; code < 8; ++code)
    bits[code] = {code & 1, code >> 1 & 1, code >> 2, 1};
  return bits;
}();

// Notes each insertion in the word of its row, as `bits_of` has it for row 0.
HWY_INLINE void scatter(std::span<const std::uint64_t> insertions, const NewRows* bits_of,
                        NewRows* words) {
  const hn::CappedTag<std::uint64_t, 4> tag;
  const auto add = [&](std::uint64_t insertion) BWTLAB_INLINE_LAMBDA {
    const std::uint64_t row = Insertion::row(insertion) % GrowingBwt::kSuperblockRows;
    for (unsigned plane = 0; plane < 4; plane += hn::Lanes(tag)) {
      std::uint64_t* const word = &words[row / 64][plane];
      const auto bits =
          hn::ShiftLeftSame(hn::Load(tag, &bits_of[Insertion::code(insertion)][plane]), row % 64);
      hn::Store(hn::Load(tag, word) | bits, tag, word);
    }
  };
  // Neighbours often share a word, and would wait for each other. So the parts take turns. A load
  // may also wait for the address of a store before it, so all are read first.
  constexpr std::size_t kParts = 8;
  const std::size_t part_size = insertions.size() / kParts;
  for (std::size_t at = 0; at < part_size; ++at) {
    std::array<std::uint64_t, kParts> some;
#pragma GCC unroll 8
    for (std::size_t part = 0; part < kParts; ++part)
      some[part] = insertions[part * part_size + at];
#pragma GCC unroll 8
    for (const std::uint64_t insertion : some) add(insertion);
  }
  for (const std::uint64_t insertion : insertions.subspan(kParts * part_size)) add(insertion);
}

// The 64 bits from bit `from` % 64 of `low` on. The shift is in two steps, as it may be 64.
HWY_INLINE std::uint64_t bits_from(std::uint64_t low, std::uint64_t high, std::uint64_t from) {
  return low >> from % 64 | 2 * high << ~from % 64;
}

// Counts the rows whose code has all the bits of each mask, which takes no more than an AND, and
// tells the codes apart only once a block. `Codes` is 5 or 8, and at least the number in use.
template <unsigned Codes>
struct CodeCounter {
  HWY_INLINE void add(const std::array<std::uint64_t, 3>& planes) {
#pragma GCC unroll 8
    for (unsigned mask = 1; mask < Codes; ++mask) {
      std::uint64_t rows = ~std::uint64_t{0};
      for (unsigned plane = 0; plane < 3; ++plane)
        rows &= (mask >> plane & 1) != 0 ? planes[plane] : rows;
      with_bits[mask] += count_ones(rows);
    }
  }

  template <class Count>
  HWY_INLINE void store(Count* counts) const {
    // Inclusion and exclusion, a bit at a time: drop the rows that also have a bit the code lacks.
    std::array<std::uint64_t, Codes> exactly = with_bits;
#pragma GCC unroll 3
    for (unsigned bit = 1; bit < 8; bit *= 2) {
#pragma GCC unroll 8
      for (unsigned code = 1; code < Codes; ++code) {
        if ((code & bit) == 0 && (code | bit) < Codes) exactly[code] -= exactly[code | bit];
      }
    }
#pragma GCC unroll 8
    for (unsigned code = 1; code < Codes; ++code) counts[code] = exactly[code];
  }

  std::array<std::uint64_t, Codes> with_bits{};
};

template <unsigned Codes, bool ByDeposit>
PerHeld rewrite_words(const GrowingBwt::Rewrite& work, const NewRows* bits_of,
                      PlaneBwt::Block* out) {
  constexpr std::uint64_t kWords = GrowingBwt::kSuperblockRows / 64;
  // The block after the last row is written too: a rank may be asked for there.
  const std::uint64_t words = std::min(kWords, (work.rows / PlaneBwt::kLineRows + 1) * 2);
  alignas(64) std::array<NewRows, kWords> added;
  std::fill_n(added.begin(), words, NewRows{});
  scatter(work.insertions, bits_of, added.data());

  const auto* const old = reinterpret_cast<const std::uint8_t*>(work.old);
  CodeCounter<Codes> counter;
  std::uint64_t from = work.skipped;
  for (const NewRows* fresh = added.data(); fresh != added.data() + words; ++out) {
    counter.store(out->counts.data());
#pragma GCC unroll 2
    for (unsigned half = 0; half < 2; ++half, ++fresh) {
      // The second word of a plane follows the first, but the first of the next block is 56 bytes
      // on.
      const std::uint64_t second = from / 8 & 8;
      const std::uint8_t* const low = old + from / 128 * sizeof(PlaneBwt::Block) + second;
      const std::uint8_t* const high = low + 8 + 6 * second;
      const std::uint64_t gaps = (*fresh)[3];
      std::array<std::uint64_t, 3> planes;
#pragma GCC unroll 3
      for (unsigned plane = 0; plane < 3; ++plane)
        planes[plane] = bits_from(load_word(low + 16 * plane), load_word(high + 16 * plane), from);
      open_gaps<ByDeposit>(planes, gaps);
#pragma GCC unroll 3
      for (unsigned plane = 0; plane < 3; ++plane)
        out->planes[plane][half] = planes[plane] |= (*fresh)[plane];
      from += count_ones(~gaps);
      counter.add(planes);
    }
  }
  PerHeld totals{};
  counter.store(totals.data());
  return totals;
}

template <unsigned Codes>
PerHeld rewrite_planes(const GrowingBwt::Rewrite& work, Bytes held, PlaneBwt::Block* out) {
  alignas(32) std::array<NewRows, RareRows::kMostCodes> bits_of;
  for (std::size_t code = 0; code < held.size(); ++code) bits_of[code] = kBitsOfCode[held[code]];
  return (deposits_pay() ? rewrite_words<Codes, true>
                         : rewrite_words<Codes, false>)(work, bits_of.data(), out);
}

void read_codes(const PlaneBwt::Block* blocks, std::uint64_t row, std::span<std::uint8_t> out) {
  const auto planes_of = [&](std::uint64_t word) BWTLAB_INLINE_LAMBDA {
    const auto& planes = blocks[word / 2].planes;
    return std::array{planes[0][word % 2], planes[1][word % 2], planes[2][word % 2]};
  };
  unpack_rows(planes_of, row, out);
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {

PlaneBwt::PlaneBwt(const Composition& composition)
    : GrowingBwt(composition, kLineRows), rare_(composition) {}

void PlaneBwt::fill(std::uint64_t row, unsigned code) {
  rare_.fill(row, code);
  const std::uint64_t held = rare_.held()[code];
  for (unsigned plane = 0; plane < 3; ++plane) {
    writable_blocks()[row / 128].planes[plane][row / 64 % 2] |= (held >> plane & 1) << row % 64;
  }
}

void PlaneBwt::rewrite(const Rewrite& work) {
  const auto kernel = rare_.held_codes() <= 5 ? BWTLAB_DISPATCH(rewrite_planes<5>)
                                              : BWTLAB_DISPATCH(rewrite_planes<8>);
  const auto totals = kernel(work, Bytes(rare_.held().data(), codes().size()),
                             writable_blocks() + work.first_row / kLineRows);
  // The first superblock answers for all rows of a rare code.
  for (unsigned code = 0; code < codes().size(); ++code)
    work.totals[code] = totals[rare_.held()[code]] + (work.first_row == 0 ? rare_.count(code) : 0);
}

void PlaneBwt::read(std::uint64_t offset, std::span<std::uint8_t> out) const {
  BWTLAB_DISPATCH(read_codes)(blocks(), offset, out);
  ByteTable byte_of{};
  for (unsigned code = codes().size(); code-- > 0;)
    byte_of[rare_.held()[code]] = codes().bytes[code];
  translate_bytes(out, byte_of);
  rare_.patch(offset, codes(), out);
}

}  // namespace bwtlab::detail
#endif
