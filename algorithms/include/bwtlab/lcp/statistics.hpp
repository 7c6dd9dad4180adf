#pragma once

#include <cstdint>
#include <string>

#include "bwtlab/traversal/visit.hpp"

namespace bwtlab {

struct Statistics {
  /// Of equal symbols, with all terminators as one symbol.
  std::uint64_t runs = 0;
  /// Over all n values.
  double mean_lcp = 0;
  std::uint64_t max_lcp = 0;
  /// The start of the first longest repeat in sorted order, as much of it as was asked for.
  std::string longest_repeat;
};

/// The wavefront sweeps first where that pays, and runs on threads.
Statistics statistics_of(const Bwt& bwt, Traversal traversal, std::uint64_t most_of_repeat,
                         const Options& options);

}  // namespace bwtlab
