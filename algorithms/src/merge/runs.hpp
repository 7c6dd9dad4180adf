#pragma once

#include <span>

#include "bwtlab/merge/merge.hpp"
#include "bwtlab/runs/run_bwt.hpp"

namespace bwtlab::detail {

/// Inverts all inputs but the longest, and adds their strings to a copy of its runs. So the time
/// follows their length and those runs. The result has no LCP array, and its documents are found
/// only if they are read.
Merged merge_into_runs(std::span<const Bwt> inputs, std::optional<std::uint8_t> terminator,
                       std::uint64_t k, std::optional<std::uint64_t> room, const Options& options);

std::size_t longest_of(std::span<const Bwt> inputs);

}  // namespace bwtlab::detail
