#pragma once

#include "bwtlab/runs/run_bwt.hpp"

namespace bwtlab::detail {

/// The strings of a BWT, decoded on demand: each read walks the pieces that it covers, so long
/// reads are much faster. One walk first locates the pieces, and throws InvalidInput if the rows
/// are no BWT.
Text text_of_runs(const RunBwt& bwt, const Options& options);

/// An upper bound on the memory of text_of_runs beside the table.
std::uint64_t text_of_runs_bytes(const Composition& whole, std::uint64_t subruns);

}  // namespace bwtlab::detail
