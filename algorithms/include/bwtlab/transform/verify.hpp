#pragma once

#include "bwtlab/core/options.hpp"
#include "bwtlab/core/strings.hpp"

namespace bwtlab {

/// Throws InvalidInput unless `bwt` is the transform of some text or collection, which it is
/// exactly when LF leads from the strings' ends through every row. O(n) time, unless it is already
/// trusted.
void verify(const Bwt& bwt, const Options& options = {});

/// Calls verify, and returns the same bytes with Trust::verified.
Bwt verified(const Bwt& bwt, const Options& options = {});

}  // namespace bwtlab
