// Merging takes a round for each doubling of its inputs. From a few on, it is faster to invert them
// and to build one BWT of their strings.
#pragma once

#include <span>

#include "bwtlab/bwtlab.hpp"

namespace bwtlab::detail {

/// Whether that is so, and keeps to the cap.
bool merge_rebuilds(std::span<const Bwt> inputs, const Config& config);

/// An input that has most of the rows is not inverted, but merged with those before and after it.
/// There is no document array.
Merged merge_by_rebuilding(std::span<const Bwt> inputs, const Config& config);

}  // namespace bwtlab::detail
