// A first walk through all pieces of a BWT, which finds how they join up.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "bwtlab/rank/detail/any_rank.hpp"
#include "bwtlab/traversal/detail/lf_pieces.hpp"

namespace bwtlab::detail {

/// Calls `walk(first, end)` for ranges that cover the pieces, on threads and with progress.
void for_each_range(const LfPieces& pieces, const Options& options,
                    const std::function<void(std::uint64_t, std::uint64_t)>& walk);

/// Throws InvalidInput unless LF leads from the strings' ends through every row.
void require_whole_strings(const AnyRank& rank, const Options& options);

/// The same, and for each piece the position of the suffix in its first row.
Buffer<std::uint64_t> place_pieces(const AnyRank& rank, const Options& options);

}  // namespace bwtlab::detail
