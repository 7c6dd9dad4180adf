#pragma once

#include "rank/any_rank.hpp"

namespace bwtlab::detail {

/// The suffix array at every row that is a multiple of 2^shift, computed by one interleaved walk.
Buffer<std::uint64_t> positions_of_every(unsigned shift, const DnaBlocks<4>& rank,
                                         const Options& options);

}  // namespace bwtlab::detail
