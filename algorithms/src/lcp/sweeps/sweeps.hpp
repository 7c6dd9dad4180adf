// Most LCP values of DNA lie within a few levels. A sweep finds all of one level in a pass over the
// BWT's planes, 64 rows at a time. The wavefront goes on from where the levels have thinned out.
// docs/algorithms/lcp.md works an example.
#pragma once

#include <optional>

#include "lcp/lcp_totals.hpp"
#include "lcp/sweeps/short_values.hpp"
#include "lcp/wavefront/wavefront.hpp"

namespace bwtlab::detail {

enum class Sweeps { off, allowed };

/// What sweeps may take beyond the array that they fill, if a value has at least a byte.
constexpr std::uint64_t sweep_bytes(std::uint64_t n) { return 3 * n / 4 + (1 << 20); }

/// What sweeps leave to the wavefront. Without them, that is everything.
struct HeadStart {
  std::optional<Frontier> frontier;
  /// With two sides, the document array, but for the frontier's children that have rows of both.
  BitVector documents;

  WavefrontSettings settings(std::uint64_t batch) {
    return {.batch = batch, .start = frontier ? &*frontier : nullptr};
  }
};

/// Nothing if sweeps would not pay: for other alphabets than DNA, for an input of few distinct
/// substrings, and on a processor without a fast PEXT.
template <unsigned Sides>
std::optional<ShortValues> sweep_crowded_levels(Ranks<Sides> ranks, HeadStart& start,
                                                const Options& options);

/// The same sweeps in 3 bits a row, for the totals of the values below the frontier's depth.
LcpTotals total_crowded_levels(const AnyRank& rank, HeadStart& start, const Options& options);

/// Writes the LCP values up to the frontier's depth, and begins the phase "traverse".
template <unsigned Sides, class Value>
HeadStart head_start(Ranks<Sides> ranks, Sweeps sweeps, Value* lcp, const Options& options) {
  HeadStart start;
  if (sweeps == Sweeps::allowed) {
    if (std::optional<ShortValues> values = sweep_crowded_levels<Sides>(ranks, start, options))
      values->move_to(lcp, options.thread_count());
  }
  options.begin_phase("traverse");
  return start;
}

}  // namespace bwtlab::detail
