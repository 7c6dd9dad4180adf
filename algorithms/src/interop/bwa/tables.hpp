// bwa's files .bwt and .sa. docs/formats.md describes them.
#pragma once

#include <cstdint>
#include <span>

#include "bwtlab/core/strings.hpp"

namespace bwtlab::detail {

/// bwa samples the suffix array at every row that is a multiple of 2^kBwaSampleShift.
inline constexpr unsigned kBwaSampleShift = 5;

/// For the BWT of one text of A, C, G and T. Returns the row of its terminator.
std::uint64_t write_bwa_bwt(const Bwt& bwt, ByteSink& file);

/// `positions` starts with the sample of row 0.
void write_bwa_sa(const Composition& whole, std::uint64_t terminator_row,
                  std::span<const std::uint64_t> positions, ByteSink& file);

}  // namespace bwtlab::detail
