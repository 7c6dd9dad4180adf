// What the planner asks of bwt_blockwise.
#pragma once

#include "bwtlab/transform/bwt.hpp"

namespace bwtlab::detail {

/// Whether it holds the BWT in half a byte a symbol.
bool fits_planes(const Composition& composition);

/// About how often it rewrites the BWT, for a k above 0.
std::uint64_t blockwise_passes(std::uint64_t n, std::uint64_t k);

}  // namespace bwtlab::detail
