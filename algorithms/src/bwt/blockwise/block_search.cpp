#include "bwt/blockwise/block_search.hpp"

#include <algorithm>
#include <vector>

#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/parallel.hpp"

#include "bwt/blockwise/block_search-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

void search_planes(const PlaneBwt& bwt, Block& block, unsigned threads) {
  if (bwt.has_rare_symbols())
    return search_block(PlaneCursor<true>(bwt), bwt.size(), bwt.hole(), block, threads);
  search_block(PlaneCursor<false>(bwt), bwt.size(), bwt.hole(), block, threads);
}

void search_bytes(const ByteBwt& bwt, Block& block, unsigned threads) {
  search_block(ByteCursor(bwt), bwt.size(), bwt.hole(), block, threads);
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {

void name_suffixes(const PlaneBwt& bwt, Block& block, unsigned threads) {
  BWTLAB_DISPATCH(search_planes)(bwt, block, threads);
}

void name_suffixes(const ByteBwt& bwt, Block& block, unsigned threads) {
  BWTLAB_DISPATCH(search_bytes)(bwt, block, threads);
}

}  // namespace bwtlab::detail
#endif
