#pragma once

#include <span>

#include "bwtlab/core/options.hpp"
#include "bwtlab/core/strings.hpp"

namespace bwtlab::baselines {

/// The strings of all the BWTs, whose union is `whole`, for a suffix sorter to start again from.
Text strings_of(std::span<const Bwt> inputs, const Composition& whole, const Options& options);

}  // namespace bwtlab::baselines
