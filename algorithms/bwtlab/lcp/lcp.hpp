// The LCP array from the BWT alone, for texts and collections on any alphabet.
//
// Both functions throw InvalidInput if the bytes are no BWT, and Unsupported, naming the width
// needed, if a value does not fit in options.bytes. Beside the output they hold the BWT in 4 bits a
// symbol for up to four distinct symbols, 4.38 bits for five, and at most 12.3 bits otherwise.
#pragma once

#include <cstdint>

#include "bwtlab/core/int_array.hpp"
#include "bwtlab/core/options.hpp"
#include "bwtlab/core/strings.hpp"

namespace bwtlab {

inline constexpr std::uint64_t kDefaultWavefrontBatch = 32768;

/// Follows Weiner links from many nodes at a time, in row order, on options.threads threads.
/// `batch` is the most nodes taken at once; a thread stacks O(sigma * batch * log n) words.
IntArray lcp_wavefront(const Bwt& bwt, const Options& options = {},
                       std::uint64_t batch = kDefaultWavefrontBatch);

/// What lcp_wavefront takes with the default batch, its result included. The share of its stacks is
/// not their bound, but twice what real data has needed.
std::uint64_t lcp_wavefront_bytes(const Composition& composition, const Options& options = {});

/// Prezza and Rosone's Algorithms 1 and 2 on Belazzougui's stack, one node at a time on one thread.
/// The stack takes O(sigma^2 log^2 n) bits.
IntArray lcp_belazzougui(const Bwt& bwt, const Options& options = {});

}  // namespace bwtlab
