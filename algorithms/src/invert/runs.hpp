#pragma once

#include "bwtlab/runs/run_bwt.hpp"

namespace bwtlab::detail {

/// The strings of a BWT, which are never in memory: each read walks the pieces that it covers, so
/// long reads are much the faster. One walk first finds where the pieces lie, and throws
/// InvalidInput if the rows are no BWT.
Text text_of_runs(const RunBwt& bwt, const Options& options);

/// The most that this takes beside the table.
std::uint64_t text_of_runs_bytes(const Composition& whole, std::uint64_t subruns);

}  // namespace bwtlab::detail
