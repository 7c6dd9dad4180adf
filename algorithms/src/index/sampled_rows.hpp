#pragma once

#include "index/samples.hpp"
#include "rank/ranked_bits.hpp"

namespace bwtlab::detail {

/// Samples the other way round: which rows have a known position, and what it is.
struct SampledRows {
  /// Throws InvalidInput if the samples cannot be those of n rows.
  SampledRows(const Samples& samples, std::uint64_t n);
  SampledRows(const Samples& samples, std::uint64_t n, ArrayReader& in);
  void store(ArrayWriter& out) const {
    marks.store(out);
    positions.bits().store(out);
  }

  /// Of the marked row that has `before` others before it.
  std::uint64_t position(std::uint64_t before, const PageGuard* guard = nullptr) const {
    return positions.checked(before, guard) * unit;
  }
  std::uint64_t size_in_bytes() const {
    return marks.size_in_bytes() + positions.bits().words().size_bytes();
  }

  RankedBits marks;
  /// In one text all are multiples of the spacing, and so need fewer bits.
  std::uint64_t unit;
  PackedArray positions;
};

}  // namespace bwtlab::detail
