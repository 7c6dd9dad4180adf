#pragma once

#include "bwtlab/core/detail/bit_vector.hpp"
#include "bwtlab/merge/merge.hpp"

namespace bwtlab::detail {

/// The union `whole` of two BWTs and its document array, both made as they are read. `documents`
/// has a 1 for each row that comes from `second`; else this throws InvalidInput.
Merged interleave(const Bwt& first, const Bwt& second, const Composition& whole,
                  BitVector documents);

}  // namespace bwtlab::detail
