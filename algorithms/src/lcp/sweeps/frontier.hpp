#pragma once

#include "lcp/sweeps/level.hpp"
#include "lcp/wavefront/wavefront.hpp"

namespace bwtlab::detail {

/// The nodes of `depth`, in `parts` parts. Each is a group of the level `before` that `level` cuts.
template <unsigned Sides>
Frontier frontier_between(const Level& before, const Level& level, std::uint64_t depth,
                          unsigned symbols, unsigned parts);

/// The document array so far: the groups that have only rows of the second side, as those are
/// final.
BitVector settled_documents(Level level);

}  // namespace bwtlab::detail
