#pragma once

#include <cstdint>
#include <variant>

#include "bwtlab/core/detail/width.hpp"
#include "bwtlab/core/error.hpp"
#include "bwtlab/core/int_array.hpp"
#include "bwtlab/transform/detail/verified_rank.hpp"

namespace bwtlab::detail {

struct LcpTotals {
  std::uint64_t values = 0;
  std::uint64_t largest = 0;
};

/// What surrounds a traversal. `fill(rank, values)` stores every value but LCP[0], wrapped if need
/// be: only a finished traversal knows the width to ask for.
template <class Fill>
IntArray induce_lcp(const Bwt& bwt, const Options& options, Fill&& fill) {
  IntArray lcp(bwt.size(), resolve_width(options.bytes, bwt.size()));
  const AnyRank any = build_verified_rank(bwt, options);
  options.begin_phase("traverse");
  const LcpTotals totals = lcp.with_values([&](auto* values) {
    return std::visit([&](const auto& rank) { return fill(rank, values); }, any);
  });
  if (totals.values != bwt.size() - 1) {
    throw InvalidInput("not a BWT: some of its rows stand for equal, endless strings");
  }
  require_fit("LCP", totals.largest, lcp.width());
  return lcp;
}

}  // namespace bwtlab::detail
