// The functions of parts.hpp, on a BWT that is packed and verified already.
#pragma once

#include <cstdint>

#include "bwtlab/core/detail/bit_vector.hpp"
#include "lcp/prezza_rosone/paper_bwt.hpp"
#include "rank/any_rank.hpp"

namespace bwtlab::detail {

/// `positions` is from piece_positions.
BitVector plcp_by_wavefront(const AnyRank& rank, const std::uint64_t* positions, double epsilon,
                            const Options& options);
BitVector topology_by_wavefront(const AnyRank& rank, double epsilon, const Options& options);

BitVector plcp_as_paper(const PaperBwt& bwt, double epsilon, const Options& options);
BitVector topology_as_paper(const PaperBwt& bwt, double epsilon, const Options& options);

}  // namespace bwtlab::detail
