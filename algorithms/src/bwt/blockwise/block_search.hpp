#pragma once

#include "bwt/blockwise/block.hpp"
#include "bwt/blockwise/byte_bwt.hpp"
#include "bwt/blockwise/plane_bwt.hpp"

namespace bwtlab::detail {

/// Gives each suffix of the block its initial name, by backward search among the old suffixes.
void name_suffixes(const PlaneBwt& bwt, Block& block, unsigned threads);
void name_suffixes(const ByteBwt& bwt, Block& block, unsigned threads);

}  // namespace bwtlab::detail
