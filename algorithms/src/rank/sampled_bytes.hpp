#pragma once

#include <cstdint>
#include <limits>
#include <span>

#include "bwtlab/core/alphabet.hpp"
#include "bwtlab/core/buffer.hpp"
#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/detail/stored_arrays.hpp"
#include "bwtlab/core/strings.hpp"
#include "core/page_guard.hpp"
#include "rank/byte_samples.hpp"

namespace bwtlab::detail {

/// A BWT on any alphabet: a byte for each row's code, and the ranks of all symbols at regular
/// samples. A query counts from the nearer sample with vector compares. Samples are spaced so that
/// they take at most half a byte a row. SampledCursor answers the queries.
class SampledBytes {
 public:
  static constexpr unsigned kSuperblockShift = kSampledSuperblockShift;
  static constexpr std::uint64_t kNoRow = std::numeric_limits<std::uint64_t>::max();

  /// The code of terminators and of the padding after the last row.
  static constexpr std::uint8_t kFiller = 255;

  /// It gives codes to the bytes that have a count in `coded`, which include the BWT's symbols.
  SampledBytes(const Bwt& bwt, const ByteCounts& coded, unsigned threads);
  /// The next four members are as in DnaBlocks.
  SampledBytes(const Composition& whole, ArrayReader& in);
  void store(ArrayWriter& out) const;
  void check(const PageGuard& guard, std::uint64_t row) const {
    const std::uint64_t sample = nearest_sample(row, sample_shift_);
    const std::uint64_t symbols = alphabet_.size();
    guard.check(&codes_[row >> sample_shift_ << sample_shift_], std::uint64_t{1} << sample_shift_);
    guard.check(&samples_[sample * symbols], symbols);
    guard.check(&superblocks_[(sample >> (kSuperblockShift - sample_shift_)) * symbols], symbols);
  }
  void read(std::uint64_t first, std::span<std::uint8_t> out, std::uint8_t terminator) const;

  static std::uint64_t bytes_for(const Composition& composition);

  const Alphabet& alphabet() const { return alphabet_; }
  /// How often each symbol occurs before each of the rows, prefetching ahead.
  void ranks(std::span<const std::uint64_t> rows, std::uint64_t* out) const;
  /// Samples are 2^sample_shift() rows apart.
  unsigned sample_shift() const { return sample_shift_; }
  /// With 256 symbols, kFiller is a symbol's code too, and the samples count the terminator as that
  /// symbol. Then this is the terminator's row, and else kNoRow.
  std::uint64_t disguised_row() const { return disguised_row_; }
  const std::uint8_t* codes() const { return codes_.data(); }
  const std::uint16_t* samples() const { return samples_.data(); }
  const std::uint64_t* superblocks() const { return superblocks_.data(); }

 private:
  // The last sample lies at or past row n, and queries read a cache line beyond it.
  std::uint64_t sample_count() const { return ceil_div(alphabet_.rows(), 1 << sample_shift_) + 1; }
  std::uint64_t superblock_count() const {
    return ceil_div(sample_count(), 1 << (kSuperblockShift - sample_shift_));
  }

  Alphabet alphabet_;
  unsigned sample_shift_;
  std::uint64_t disguised_row_;
  Buffer<std::uint8_t> codes_;
  Buffer<std::uint16_t> samples_;
  Buffer<std::uint64_t> superblocks_;
};

}  // namespace bwtlab::detail
