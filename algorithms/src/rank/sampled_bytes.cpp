#include "rank/sampled_bytes.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/parallel.hpp"
#include "core/translate.hpp"
#include "rank/rank_support.hpp"

namespace bwtlab::detail {
namespace {

// The layout of stored indexes depends on it.
unsigned shift_for(unsigned symbols) { return sample_shift_for(symbols, 4); }

}  // namespace

std::uint64_t SampledBytes::bytes_for(const Composition& composition) {
  const std::uint64_t symbols = composition.symbols();
  const std::uint64_t rows = composition.size() + (std::uint64_t{1} << kSuperblockShift);
  return rows + symbols * ((rows >> shift_for(symbols)) * sizeof(std::uint16_t) +
                           (rows >> kSuperblockShift) * sizeof(std::uint64_t));
}

SampledBytes::SampledBytes(const Bwt& bwt, const ByteCounts& coded, unsigned threads)
    : alphabet_(bwt.composition(), coded),
      sample_shift_(shift_for(alphabet_.size())),
      disguised_row_(alphabet_.size() == 256 ? *bwt.terminator_row() : kNoRow) {
  const std::uint64_t symbols = alphabet_.size();
  const std::uint64_t spacing = std::uint64_t{1} << sample_shift_;
  const std::uint64_t samples = sample_count();
  const std::uint64_t superblock_samples = std::uint64_t{1} << (kSuperblockShift - sample_shift_);
  const std::uint64_t superblocks = superblock_count();
  codes_ = Buffer<std::uint8_t>(samples * spacing);
  samples_ = Buffer<std::uint16_t>(samples * symbols);
  superblocks_ = Buffer<std::uint64_t>(superblocks * symbols);

  const std::uint8_t no_symbol = unused_byte(bwt.composition().counts).value_or(kFiller);
  ByteTable code_of{};
  for (unsigned byte = 0; byte < 256; ++byte) {
    code_of[byte] = bwt.composition().counts[byte] > 0 ? alphabet_.code(byte) : kFiller;
  }
  parallel_for(threads, superblocks, [&](std::uint64_t superblock, unsigned) {
    const std::uint64_t first = superblock * superblock_samples;
    const std::uint64_t count = std::min(samples - first, superblock_samples);
    const std::span rows(&codes_[first * spacing], count * spacing);
    read_rows(bwt, first * spacing, rows, no_symbol);
    const auto encode = [&code_of, rows](std::uint64_t row) {
      return rows[row] = code_of[rows[row]];
    };
    write_samples(rows.size(), encode, sample_shift_, symbols, count,
                  samples_.data() + first * symbols,
                  {superblocks_.data() + superblock * symbols, symbols});
  });

  std::vector<std::uint64_t> next_row(symbols);
  for (unsigned code = 0; code < symbols; ++code) next_row[code] = alphabet_.first_row(code);
  for (std::uint64_t superblock = 0; superblock < superblocks; ++superblock) {
    for (unsigned code = 0; code < symbols; ++code) {
      next_row[code] += std::exchange(superblocks_[superblock * symbols + code], next_row[code]);
    }
  }
  if (disguised_row_ != kNoRow) next_row[kFiller] -= codes_.size() - bwt.size() + 1;
  require_expected_counts(alphabet_, next_row);
}

SampledBytes::SampledBytes(const Composition& whole, ArrayReader& in)
    : alphabet_(whole),
      sample_shift_(shift_for(alphabet_.size())),
      disguised_row_(in.take_word()),
      codes_(in.take<std::uint8_t>(sample_count() << sample_shift_)),
      samples_(in.take<std::uint16_t>(sample_count() * alphabet_.size())),
      superblocks_(in.take<std::uint64_t>(superblock_count() * alphabet_.size())) {
  if (alphabet_.size() == 256 ? disguised_row_ >= whole.size() : disguised_row_ != kNoRow)
    throw_inconsistent_index();
}

void SampledBytes::store(ArrayWriter& out) const {
  out.put_word(disguised_row_);
  out.put(codes_);
  out.put(samples_);
  out.put(superblocks_);
}

void SampledBytes::read(std::uint64_t first, std::span<std::uint8_t> out,
                        std::uint8_t terminator) const {
  ByteTable byte_of{};
  for (unsigned code = 0; code < byte_of.size(); ++code)
    byte_of[code] = code < alphabet_.size() ? alphabet_.byte(code) : terminator;
  std::copy_n(codes_.data() + first, out.size(), out.data());
  translate_bytes(out, byte_of);
  if (disguised_row_ - first < out.size()) out[disguised_row_ - first] = terminator;
}

}  // namespace bwtlab::detail
