// Most rows of DNA share a few distinct LCP values. A sweep finds all rows of one value in a pass
// over the BWT's bit planes, 64 rows at a time. The wavefront goes on from the depth where each
// value has few rows.
//
// Level d has a bit for each row, which says whether its LCP value is above d: whether it is joined
// to the row above. Two rows of one symbol, with none between, are neighbours after LF. Those are
// joined at the next level exactly if the two are in one group at this one. For BANANA:
//
//   BWT       A N N B # A A
//   level 0   0 0 1 1 0 0 1   The A of rows 5 and 6 are in one group, and LF takes them to 2 and 3.
//   level 1   0 0 0 1 0 0 1   Those of rows 0 and 5 are not, so row 2 is cut, and LCP[2] = 1.
#pragma once

#include <optional>

#include "bwtlab/core/detail/bit_vector.hpp"
#include "lcp/lcp_totals.hpp"
#include "lcp/sweeps/short_values.hpp"
#include "lcp/wavefront/wavefront.hpp"

namespace bwtlab::detail {

enum class Sweeps { off, allowed };

/// The most memory that sweeps take beyond the array that they fill.
constexpr std::uint64_t sweep_bytes(std::uint64_t n) { return 3 * n / 4 + (1 << 20); }

/// What they take beside their planes, and so beside a Room.
std::uint64_t sweep_scratch_bytes(std::uint64_t n, unsigned sides, unsigned threads);

/// Where the wavefront starts after the sweeps. Without a frontier, it starts at the root.
struct HeadStart {
  std::optional<Frontier> frontier;
  /// With two BWTs, the document array. The frontier's children that have rows of both are not set.
  BitVector documents;

  WavefrontSettings settings(std::uint64_t batch, std::uint64_t spare_bytes = 0) {
    return {.batch = batch, .start = frontier ? &*frontier : nullptr, .spare_bytes = spare_bytes};
  }
};

/// Sweeps the levels that have many cuts. Returns nothing if that would not pay: for other
/// alphabets than DNA, for an input of few distinct substrings, and on a processor without a fast
/// PEXT.
template <unsigned Sides>
std::optional<ShortValues> sweep_crowded_levels(Ranks<Sides> ranks, HeadStart& start,
                                                const Options& options, const Room& room = {});

/// The same sweeps in 2 bits a row, for the totals of the values below the frontier's depth.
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
