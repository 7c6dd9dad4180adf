#pragma once

#include "lcp/sweeps/level.hpp"
#include "lcp/wavefront/wavefront.hpp"

namespace bwtlab::detail {

/// The nodes of `depth`, in `parts` parts. Each is a group of the level `before` that `level` cuts.
template <unsigned Sides>
Frontier frontier_between(const Level& before, const Level& level, std::uint64_t depth,
                          unsigned symbols, unsigned parts);

/// Keeps the rows of the second side only in the groups that have no others. Their places are true.
BitVector settled_documents(Level level);

}  // namespace bwtlab::detail
