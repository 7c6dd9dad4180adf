// A BWT at a byte a row, with the ranks of all symbols at regular samples. SampledBytes and the
// growing ByteBwt both have this layout, and SampleGap counts from a sample to a row.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>

#include "bwtlab/core/byte_source.hpp"
#include "bwtlab/core/detail/bits.hpp"

namespace bwtlab::detail {

/// Counters restart at each superblock of 2^16 rows, and so fit in 16 bits.
inline constexpr unsigned kSampledSuperblockShift = 16;

/// The log of the rows between samples, if each of `columns` counters is to serve at least
/// `rows_per_counter` rows.
constexpr unsigned sample_shift_for(unsigned columns, unsigned rows_per_counter) {
  return top_bit(std::bit_ceil(std::max(128U, rows_per_counter * columns)));
}

/// The number of the sample that is nearest to `row`.
constexpr std::uint64_t nearest_sample(std::uint64_t row, unsigned shift) {
  return (row + (std::uint64_t{1} << (shift - 1))) >> shift;
}

/// Writes the `count` samples of one superblock, whose rows are `codes`. Each has the ranks of the
/// codes below `columns`. totals[c] takes the occurrences of c modulo 256.
void write_samples(Bytes codes, unsigned shift, unsigned columns, std::uint64_t count,
                   std::uint16_t* samples, std::span<std::uint64_t> totals);

}  // namespace bwtlab::detail
