// When a BWT that exists already is best worked on as runs.
#pragma once

#include "bwtlab/bwtlab.hpp"
#include "bwtlab/lcp/statistics.hpp"
#include "plan/budget.hpp"

namespace bwtlab::detail {

/// Each is what its verb does with this `config`.
bool lcp_takes_runs(const Bwt& bwt, const Config& config);
bool merge_takes_runs(std::span<const Bwt> inputs, const Config& config);
bool invert_takes_runs(const Bwt& bwt, const Config& config);

/// By the runs if lcp_takes_runs, and else by the wavefront.
Statistics statistics_of(const Bwt& bwt, std::uint64_t most_of_repeat, const Config& config);

/// The runs, once it is known that they and `beside(subruns)` more fit in the cap. Else it throws
/// NeedsMemory.
RunBwt runs_within(const Bwt& bwt, const Config& config,
                   const std::function<std::uint64_t(std::uint64_t subruns)>& beside);

std::uint64_t plain_merge_bytes(const Composition& whole, std::size_t inputs,
                                const Options& options);

}  // namespace bwtlab::detail
