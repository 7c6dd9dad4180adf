#pragma once

#include <cstdint>
#include <limits>

#include "bwtlab/core/alphabet.hpp"
#include "bwtlab/core/detail/bits.hpp"

namespace bwtlab::detail {

/// Cuts the LF chains of a BWT into pieces that can be walked independently, and so with many cache
/// misses in flight. A piece starts at the end of a string (pieces 0 to strings - 1) or at a
/// sampled row, and runs up to a terminator or to just before the next sampled row. LF is
/// one-to-one, so pieces are disjoint and finite even if the bytes are no BWT.
///
/// One row is sampled in each cell of 2^shift. Its offset is hashed, because the rows of one of
/// 2^shift equal strings are evenly spaced, and would all be sampled or all be missed.
class LfPieces {
 public:
  static constexpr std::uint64_t kNone = std::numeric_limits<std::uint64_t>::max();
  static constexpr unsigned kUsualShift = 10;
  /// With this shift, each string is one piece.
  static constexpr unsigned kNoSamples = 62;
  /// The number of pieces that a thread walks at once.
  static constexpr std::uint64_t kLanes = 48;

  LfPieces(std::uint64_t rows, std::uint64_t strings, unsigned shift)
      : rows_(rows), strings_(strings), samples_((rows - strings) >> shift), shift_(shift) {}
  explicit LfPieces(const Alphabet& alphabet, unsigned shift = kUsualShift)
      : LfPieces(alphabet.rows(), alphabet.strings(), shift) {}

  std::uint64_t size() const { return strings_ + samples_; }
  std::uint64_t rows() const { return rows_; }
  std::uint64_t strings() const { return strings_; }
  std::uint64_t samples() const { return samples_; }

  std::uint64_t first_row(std::uint64_t piece) const {
    return piece < strings_ ? piece : strings_ + sampled_in(piece - strings_);
  }
  /// `row` must be a result of LF, and so at least strings().
  bool is_sampled(std::uint64_t row) const {
    const std::uint64_t cell = (row - strings_) >> shift_;
    return row - strings_ == sampled_in(cell) && cell < samples_;
  }
  std::uint64_t piece_at(std::uint64_t sampled_row) const {
    return strings_ + ((sampled_row - strings_) >> shift_);
  }

 private:
  std::uint64_t sampled_in(std::uint64_t cell) const {
    return cell << shift_ | (cell * kGoldenRatio) >> (64 - shift_);
  }

  std::uint64_t rows_;
  std::uint64_t strings_;
  std::uint64_t samples_;
  unsigned shift_;
};

}  // namespace bwtlab::detail
