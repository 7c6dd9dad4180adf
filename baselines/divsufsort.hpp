// The BWT and the LCP array by way of a whole suffix array, from Yuta Mori's libdivsufsort.
#pragma once

#include "bwtlab/core/int_array.hpp"
#include "bwtlab/core/options.hpp"
#include "bwtlab/core/strings.hpp"

namespace bwtlab::baselines {

/// The width of suffix array entries. `fitting` is 32 bits while they suffice.
enum class IndexBits { fitting, always_64 };

/// About 5n bytes for one string and 6n for a collection; 4n more with 64-bit entries.
Bwt divsufsort_bwt(const Text& text, const Options& options, IndexBits bits = IndexBits::fitting);

struct BwtAndLcp {
  Bwt bwt;
  IntArray lcp;
};

/// Adds the LCP array by the algorithm of Kasai et al., which needs the inverse suffix array too.
BwtAndLcp divsufsort_kasai(const Text& text, const Options& options,
                           IndexBits bits = IndexBits::fitting);

}  // namespace bwtlab::baselines
