// The wavefront's LCP array, optionally with sweeps before it.
#pragma once

#include "bwtlab/lcp/lcp.hpp"
#include "lcp/sweeps/sweeps.hpp"

namespace bwtlab::detail {

/// As lcp_wavefront.
IntArray find_lcp(const Bwt& bwt, Sweeps sweeps, const Options& options, std::uint64_t batch);

/// As stream_lcp_wavefront. It sweeps only if `held_bytes` has room for that and all rows.
void stream_lcp(const Bwt& bwt, const TakeBytes& take, Sweeps sweeps, const Options& options,
                std::uint64_t held_bytes, std::uint64_t batch);

}  // namespace bwtlab::detail
