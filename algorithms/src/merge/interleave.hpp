#pragma once

#include "bwtlab/core/detail/bit_vector.hpp"
#include "bwtlab/merge/merge.hpp"

namespace bwtlab::detail {

/// The union of two BWTs and its document array, both computed as they are read. `documents` has a
/// 1 for each row from `second`. Throws InvalidInput if its counts do not match the inputs.
Merged interleave(const Bwt& first, const Bwt& second, const Composition& whole,
                  BitVector documents);

}  // namespace bwtlab::detail
