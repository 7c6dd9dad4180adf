#include "rank/wavelet_levels.hpp"

#include <algorithm>

#include "bwtlab/core/detail/changed_input.hpp"
#include "rank/rank_support.hpp"

#include "core/bytes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

// Stores 64 symbols as one word of each plane.
void pack_word(const std::uint64_t* symbols, std::span<BitVector> planes, std::uint64_t word) {
  std::array<std::uint8_t, 64> digits{};
  for (unsigned plane = 0; plane < planes.size(); ++plane) {
    for (unsigned at = 0; plane % 8 == 0 && at < 64; ++at) digits[at] = symbols[at] >> plane;
    std::uint64_t bits = 0;
    for (unsigned at = 0; at < 64; at += 8)
      bits |= gather_low_bits(load_word(&digits[at]) >> plane % 8) << at;
    planes[plane].words()[word] = bits;
  }
}

// Gives the empty `sorted` the bits of `plane`, sorted stably by those of `keys`.
void sort_plane(const BitVector& plane, const RankedBits& keys, BitVector& sorted) {
  const BitSetter out(sorted.words().data());
  std::uint64_t ones = 0;
  for (std::uint64_t word = 0; word < ceil_div(plane.size(), 64); ++word) {
    const std::uint64_t key = keys.bits().words()[word];
    out.set_bits(64 * word - ones, extract_bits(plane.words()[word], ~key));
    out.set_bits(keys.zeros() + ones, extract_bits(plane.words()[word], key));
    ones += count_ones(key);
  }
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {

namespace {

constexpr std::uint64_t kPieceRows = 4096;

WaveletLevels::Read reader_of(const Bwt& bwt, const Alphabet& alphabet) {
  std::array<std::uint16_t, 256> symbol_of{};
  for (unsigned code = 0; code < alphabet.size(); ++code) {
    if (alphabet.count(code) > 0) symbol_of[alphabet.byte(code)] = code + 1;
  }
  return [&bwt, symbol_of](std::uint64_t first, std::span<std::uint64_t> out) {
    std::array<std::uint8_t, kPieceRows> bytes;
    bwt.source().read(first, {bytes.data(), out.size()});
    for (std::size_t at = 0; at < out.size(); ++at) out[at] = symbol_of[bytes[at]];
    if (const auto row = bwt.terminator_row(); row && *row - first < out.size())
      out[*row - first] = 0;
  };
}

}  // namespace

WaveletLevels::WaveletLevels(std::uint64_t size, std::uint64_t largest, const Read& read)
    : largest_(largest) {
  std::vector<BitVector> planes(top_bit(largest | 1) + 1);
  for (BitVector& plane : planes) plane = BitVector(size);
  const auto pack = BWTLAB_DISPATCH(pack_word);
  std::vector<std::uint64_t> piece(kPieceRows);
  for (std::uint64_t first = 0; first < size; first += kPieceRows) {
    const std::span symbols(piece.data(), std::min(kPieceRows, size - first));
    read(first, symbols);
    strings_ += std::count(symbols.begin(), symbols.end(), 0);
    if (*std::max_element(symbols.begin(), symbols.end()) > largest)
      throw_changed_while_read("the BWT");
    std::fill_n(piece.data() + symbols.size(), kPieceRows - symbols.size(), 0);
    for (std::size_t at = 0; at < symbols.size(); at += 64)
      pack(&piece[at], planes, (first + at) / 64);
  }

  BitVector spare(size);
  levels_.reserve(planes.size());
  for (std::size_t level = 0; level < planes.size(); ++level) {
    levels_.emplace_back(std::move(planes[level]));
    for (BitVector& plane : std::span(planes).subspan(level + 1)) {
      BWTLAB_DISPATCH(sort_plane)(plane, levels_.back(), spare);
      std::swap(plane, spare);
      spare.clear();
    }
  }
}

WaveletLevels::WaveletLevels(const Bwt& bwt, const ByteCounts& coded)
    : WaveletLevels(bwt.size(), Alphabet(bwt.composition(), coded).size(),
                    reader_of(bwt, {bwt.composition(), coded})) {
  if (strings_ != bwt.composition().strings) throw_changed_while_read("the BWT");
}

}  // namespace bwtlab::detail
#endif
