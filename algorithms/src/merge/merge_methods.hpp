#pragma once

#include "bwtlab/merge/merge.hpp"
#include "lcp/sweeps/sweeps.hpp"

namespace bwtlab::detail {

/// As merge_wavefront. Sweeps are used only with the LCP array, since they work in its memory.
Merged merge_in_step(const std::vector<Bwt>& inputs, const MergeSettings& settings, Sweeps sweeps,
                     const Options& options, std::uint64_t batch);

}  // namespace bwtlab::detail
