#include "bwtlab/traversal/detail/wavefront.hpp"

#include "bwtlab/core/detail/simd.hpp"
#include "bwtlab/lcp/detail/induce_lcp.hpp"
#include "bwtlab/lcp/lcp.hpp"
#include "bwtlab/rank/detail/rank_support.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bwtlab/lcp/wavefront.cpp"
#include <hwy/foreach_target.h>

#include "bwtlab/traversal/detail/wavefront-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

// Stores each node's depth at its boundaries. Every row is the boundary of one node, so threads
// never store to the same value.
template <class Value>
class LcpWriter {
 public:
  explicit LcpWriter(Value* lcp) : lcp_(lcp) {}

  std::uint64_t largest() const { return largest_; }

  HWY_INLINE void prefetch(std::uint64_t row) const { __builtin_prefetch(lcp_ + row, 1); }

  HWY_INLINE void visit(const NarrowNode& node) {
    largest_ = std::max(largest_, node.depth);
    const auto depth = static_cast<Value>(node.depth);
    const unsigned first = __builtin_ctz(node.boundaries());
    Value* const values = lcp_ + node.begin + first;
    values[0] = depth;
    // A DNA node has up to three boundaries unless strings end there. With none left, a store
    // repeats the first one, which is cheaper than a branch that cannot be predicted.
    std::uint64_t rest = node.boundaries() >> first ^ 1;
    for (int store = 0; store < 2; ++store, rest &= rest - 1) values[lowest_bit(rest) % 64] = depth;
    for (; HWY_UNLIKELY(rest != 0); rest &= rest - 1) values[lowest_bit(rest)] = depth;
  }

  HWY_INLINE void visit(const WideNode& node) {
    largest_ = std::max(largest_, node.depth);
    node.for_each_boundary([&](std::uint64_t row)
                               HWY_ATTR { lcp_[row] = static_cast<Value>(node.depth); });
  }

 private:
  Value* lcp_;
  std::uint64_t largest_ = 0;
};

template <class Rank, class Value>
LcpTotals fill_by_wavefront(const Rank& rank, Value* lcp, std::uint64_t batch,
                            const Options& options) {
  std::vector<LcpWriter<Value>> writers(resolve_threads(options.threads), LcpWriter<Value>(lcp));
  LcpTotals totals;
  totals.values =
      traverse_wavefront(rank, std::span(writers), batch * NarrowNode::kWords, options).boundaries;
  for (const auto& writer : writers) totals.largest = std::max(totals.largest, writer.largest());
  return totals;
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab {

std::uint64_t lcp_wavefront_bytes(const Composition& composition, const Options& options) {
  constexpr std::uint64_t kThreadBytes = 16 << 20;
  const std::uint64_t n = composition.size();
  return n * detail::resolve_width(options.bytes, n) + detail::rank_bytes(composition, options) +
         detail::resolve_threads(options.threads) * std::min(kThreadBytes, 32 * n);
}

IntArray lcp_wavefront(const Bwt& bwt, const Options& options, std::uint64_t batch) {
  if (batch == 0) throw InvalidArgument("a batch holds at least one node");
  return detail::induce_lcp(bwt, options,
                            [&]<class Rank, class Value>(const Rank& rank, Value* lcp) {
                              return BWTLAB_DISPATCH(fill_by_wavefront<Rank, Value>)(
                                  rank, lcp, std::min(batch, bwt.size()), options);
                            });
}

}  // namespace bwtlab
#endif
