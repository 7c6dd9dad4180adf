#pragma once

#include "bwtlab/merge/merge.hpp"
#include "lcp/sweeps/sweeps.hpp"

namespace bwtlab::detail {

/// As merge_wavefront. It sweeps only for the LCP array, in whose memory the sweeps work.
Merged merge_in_step(const std::vector<Bwt>& inputs, const MergeSettings& settings, Sweeps sweeps,
                     const Options& options, std::uint64_t batch);

}  // namespace bwtlab::detail
