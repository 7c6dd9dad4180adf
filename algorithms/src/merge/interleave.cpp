#include "merge/interleave.hpp"

#include "bwtlab/core/sources.hpp"
#include "lcp/findings.hpp"
#include "rank/rank_support.hpp"
#include "rank/ranked_bits.hpp"

#include "rank/bit_cursor-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

std::uint64_t rows_of_second(const RankedBits& documents, std::uint64_t before) {
  return BitCursor(documents).ones_before(before);
}

// Fills `out` from the two sides, by the bits from `row` on. Reads a word past each side's end.
void interleave_bytes(const BitVector& documents, std::uint64_t row, const std::uint8_t* first,
                      const std::uint8_t* second, std::span<std::uint8_t> out) {
  std::size_t at = 0;
#if !BWTLAB_PORTABLE
  // For each 8 bits, the shuffle that picks from 8 bytes of the first side and 8 of the second.
  static constexpr auto kOrigins = [] {
    std::array<std::array<std::uint8_t, 8>, 256> origins{};
    for (unsigned bits = 0; bits < 256; ++bits) {
      std::array<std::uint8_t, 2> next = {0, 8};
      for (unsigned bit = 0; bit < 8; ++bit) origins[bits][bit] = next[bits >> bit & 1]++;
    }
    return origins;
  }();
  const hn::Full64<std::uint8_t> tag;
  const auto* const packed =
      reinterpret_cast<const std::uint8_t*>(documents.words().data()) + row / 8;
  for (; at + 8 <= out.size(); at += 8) {
    const std::uint64_t bits = load_word(packed + at / 8) >> row % 8 & 0xFF;
    const auto both =
        hn::Combine(hn::Full128<std::uint8_t>(), hn::LoadU(tag, second), hn::LoadU(tag, first));
    hn::StoreU(hn::TableLookupBytes(both, hn::LoadU(tag, kOrigins[bits].data())), tag, &out[at]);
    second += count_ones(bits);
    first += 8 - count_ones(bits);
  }
#endif
  for (; at < out.size(); ++at) {
    const auto bit = static_cast<unsigned>(documents[row + at]);
    out[at] = *first ^ ((*first ^ *second) & -bit);
    second += bit;
    first += 1 - bit;
  }
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {

namespace {

using Documents = std::shared_ptr<const RankedBits>;

// A piece fits the L2 cache.
constexpr std::size_t kPieceRows = 60 << 10;

class InterleavedSource final : public ByteSource {
 public:
  InterleavedSource(std::array<Bwt, 2> sides, Documents documents, std::uint8_t terminator)
      : sides_(std::move(sides)), documents_(std::move(documents)), terminator_(terminator) {}

  std::uint64_t size() const override { return documents_->bits().size(); }

  void read(std::uint64_t offset, std::span<std::uint8_t> out) const override {
    assert(offset + out.size() <= size());
    const auto second_before = BWTLAB_DISPATCH(rows_of_second);
    Buffer<std::uint8_t> sides(std::min(out.size(), kPieceRows) + sizeof(std::uint64_t));
    for (std::size_t done = 0; done < out.size(); done += kPieceRows) {
      const std::uint64_t row = offset + done;
      const std::size_t rows = std::min(kPieceRows, out.size() - done);
      const std::uint64_t passed = second_before(*documents_, row);
      const std::size_t of_first = rows - (second_before(*documents_, row + rows) - passed);
      read_side(sides_[0], row - passed, {sides.data(), of_first});
      read_side(sides_[1], passed, {sides.data() + of_first, rows - of_first});
      BWTLAB_DISPATCH(interleave_bytes)
      (documents_->bits(), row, sides.data(), sides.data() + of_first, out.subspan(done, rows));
    }
  }

 private:
  void read_side(const Bwt& side, std::uint64_t first, std::span<std::uint8_t> out) const {
    read_rows(side, first, out, terminator_);
    const Composition& own = side.composition();
    if (own.terminator != terminator_ && !own.terminator_is_also_a_symbol())
      replace_byte(out, own.terminator, terminator_);
  }

  std::array<Bwt, 2> sides_;
  Documents documents_;
  std::uint8_t terminator_;
};

class DigitSource final : public ByteSource {
 public:
  explicit DigitSource(Documents documents) : documents_(std::move(documents)) {}

  std::uint64_t size() const override { return documents_->bits().size(); }

  void read(std::uint64_t offset, std::span<std::uint8_t> out) const override {
    const std::size_t most = std::min(out.size(), kPieceRows) + sizeof(std::uint64_t);
    const std::vector<std::uint8_t> zeros(most, '0');
    const std::vector<std::uint8_t> ones(most, '1');
    for (std::size_t done = 0; done < out.size(); done += kPieceRows) {
      BWTLAB_DISPATCH(interleave_bytes)
      (documents_->bits(), offset + done, zeros.data(), ones.data(),
       out.subspan(done, std::min(kPieceRows, out.size() - done)));
    }
  }

 private:
  Documents documents_;
};

}  // namespace

Merged interleave(const Bwt& first, const Bwt& second, const Composition& whole,
                  BitVector documents) {
  const auto ranked = std::make_shared<const RankedBits>(std::move(documents));
  require_all_rows(ranked->zeros(), first.size());
  return {.bwt = {std::make_shared<InterleavedSource>(std::array{first, second}, ranked,
                                                      whole.terminator),
                  whole, Trust::verified},
          .documents = std::make_shared<DigitSource>(ranked)};
}

}  // namespace bwtlab::detail
#endif
