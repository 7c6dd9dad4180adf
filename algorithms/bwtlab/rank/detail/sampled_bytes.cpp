#include "bwtlab/rank/detail/sampled_bytes.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>
#include <vector>

#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/detail/parallel.hpp"
#include "bwtlab/rank/detail/rank_support.hpp"

namespace bwtlab::detail {
namespace {

unsigned shift_for(unsigned symbols) { return top_bit(std::bit_ceil(std::max(128U, 4 * symbols))); }

}  // namespace

std::uint64_t SampledBytes::bytes_for(const Composition& composition) {
  const std::uint64_t symbols = composition.symbols();
  const std::uint64_t rows = composition.size() + (std::uint64_t{1} << kSuperblockShift);
  return rows + symbols * ((rows >> shift_for(symbols)) * sizeof(std::uint16_t) +
                           (rows >> kSuperblockShift) * sizeof(std::uint64_t));
}

SampledBytes::SampledBytes(const Bwt& bwt, unsigned threads)
    : alphabet_(bwt.composition()),
      sample_shift_(shift_for(alphabet_.size())),
      filler_(unused_byte(bwt.composition().counts).value_or(bwt.composition().terminator)),
      disguised_row_(alphabet_.size() == 256 ? *bwt.terminator_row() : kNoRow) {
  const std::uint64_t symbols = alphabet_.size();
  const std::uint64_t spacing = std::uint64_t{1} << sample_shift_;
  // The last sample lies at or past row n, and queries read a cache line beyond it.
  const std::uint64_t samples = ceil_div(bwt.size(), spacing) + 1;
  const std::uint64_t superblock_samples = std::uint64_t{1} << (kSuperblockShift - sample_shift_);
  const std::uint64_t superblocks = ceil_div(samples, superblock_samples);
  bytes_ = Buffer<std::uint8_t>(samples * spacing);
  samples_ = Buffer<std::uint16_t>(samples * symbols);
  superblocks_ = Buffer<std::uint64_t>(superblocks * symbols);

  parallel_for(threads, superblocks, [&](std::uint64_t superblock, unsigned) {
    const std::uint64_t first = superblock * superblock_samples;
    const std::uint64_t end = std::min(samples, first + superblock_samples);
    read_rows(bwt, first * spacing, {&bytes_[first * spacing], (end - first) * spacing}, filler_);
    std::array<std::uint32_t, 256> counts{};
    for (std::uint64_t sample = first; sample < end; ++sample) {
      for (unsigned code = 0; code < symbols; ++code) {
        samples_[sample * symbols + code] = counts[alphabet_.byte(code)];
      }
      for (const std::uint8_t byte : std::span(&bytes_[sample * spacing], spacing)) ++counts[byte];
    }
    for (unsigned code = 0; code < symbols; ++code) {
      superblocks_[superblock * symbols + code] = counts[alphabet_.byte(code)];
    }
  });

  std::vector<std::uint64_t> next_row(symbols);
  for (unsigned code = 0; code < symbols; ++code) next_row[code] = alphabet_.first_row(code);
  for (std::uint64_t superblock = 0; superblock < superblocks; ++superblock) {
    for (unsigned code = 0; code < symbols; ++code) {
      next_row[code] += std::exchange(superblocks_[superblock * symbols + code], next_row[code]);
    }
  }
  if (disguised_row_ != kNoRow) next_row[filler_] -= bytes_.size() - bwt.size() + 1;
  require_expected_counts(alphabet_, next_row);
}

}  // namespace bwtlab::detail
