#pragma once

#include <span>

#include "bwtlab/core/options.hpp"
#include "bwtlab/core/strings.hpp"

namespace bwtlab::baselines {

/// Inverts the BWTs into one collection of composition `whole`, to be sorted from scratch.
Text strings_of(std::span<const Bwt> inputs, const Composition& whole, const Options& options);

}  // namespace bwtlab::baselines
