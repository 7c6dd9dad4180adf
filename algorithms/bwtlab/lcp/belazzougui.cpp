#include "bwtlab/core/detail/simd.hpp"
#include "bwtlab/lcp/detail/induce_lcp.hpp"
#include "bwtlab/lcp/lcp.hpp"
#include "bwtlab/rank/detail/rank_support.hpp"
#include "bwtlab/traversal/detail/weiner_stack.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bwtlab/lcp/belazzougui.cpp"
#include <hwy/foreach_target.h>

#include "bwtlab/traversal/detail/weiner_stack-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

template <class Rank, class Value>
LcpTotals fill_by_stack(const Rank& rank, Value* lcp, const Options& options) {
  using Bounds = std::span<const std::uint64_t>;
  LcpTotals totals;
  const auto output = [&](std::uint64_t row, std::uint64_t depth) BWTLAB_INLINE_LAMBDA {
    lcp[row] = static_cast<Value>(depth);
    totals.largest = std::max(totals.largest, depth);
    if (++totals.values % (1 << 18) == 0) {
      options.report_progress(totals.values, rank.alphabet().rows());
    }
  };
  // Node-type values lie between two children of a node.
  for_each_node(rank, [&](Bounds first, std::uint64_t depth) BWTLAB_INLINE_LAMBDA {
    for (std::size_t child = 1; child + 1 < first.size(); ++child) output(first[child], depth);
  });
  // Leaf-type values lie between equal suffixes of different strings.
  for_each_shared_leaf(rank, [&](Bounds rows, std::uint64_t depth) BWTLAB_INLINE_LAMBDA {
    for (std::uint64_t row = rows.front() + 1; row < rows.back(); ++row) output(row, depth);
  });
  return totals;
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab {

IntArray lcp_belazzougui(const Bwt& bwt, const Options& options) {
  Options sequential = options;
  sequential.threads = 1;
  return detail::induce_lcp(
      bwt, sequential, [&]<class Rank, class Value>(const Rank& rank, Value* lcp) {
        return BWTLAB_DISPATCH(fill_by_stack<Rank, Value>)(rank, lcp, sequential);
      });
}

}  // namespace bwtlab
#endif
