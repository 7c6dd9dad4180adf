// The LCP array from the BWT alone, for texts and collections on any alphabet.
//
// All functions throw InvalidInput if the symbols are no BWT, and Unsupported, naming the width
// needed, if a value does not fit in options.bytes. Beside the output they hold the BWT packed.
#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "bwtlab/core/int_array.hpp"
#include "bwtlab/core/options.hpp"
#include "bwtlab/core/strings.hpp"
#include "bwtlab/traversal/visit.hpp"

namespace bwtlab {

/// Follows Weiner links from many nodes at a time, in row order, on options.threads threads.
/// `batch` is the most nodes taken at once, and counts once for each 2^27 rows a thread, up to 32
/// times; a thread stacks O(sigma * batch * log n) words. The BWT takes 4 bits a symbol for up to
/// four distinct symbols, 4.38 for five and a few rare others, and at most 12.3 otherwise.
IntArray lcp_wavefront(const Bwt& bwt, const Options& options = {},
                       std::uint64_t batch = kDefaultWavefrontBatch);

/// What lcp_wavefront takes with the default batch, its result included. The share of its stacks is
/// not their bound, but more than real data has needed.
std::uint64_t lcp_wavefront_bytes(const Composition& composition, const Options& options = {});

using TakeBytes = std::function<void(std::span<const std::uint8_t>)>;

/// The bytes of lcp_wavefront's result, in order and piece by piece, but none before it is known
/// that all values fit. It holds 1 or 2 bytes for most values, whatever their width, and at most
/// `held_bytes` unless that is 0. Each time those are full it takes another traversal. It also
/// fills what its stacks do not need of stream_lcp_wavefront_bytes, and takes fewer threads where
/// the traversals that this saves are worth more.
void stream_lcp_wavefront(const Bwt& bwt, const TakeBytes& take, const Options& options = {},
                          std::uint64_t held_bytes = 0,
                          std::uint64_t batch = kDefaultWavefrontBatch);

/// What it takes beside `held_bytes`, estimated as for lcp_wavefront.
std::uint64_t stream_lcp_wavefront_bytes(const Composition& composition,
                                         const Options& options = {});

/// Prezza and Rosone's Algorithms 1 and 2, one string at a time on one thread, in O(n log sigma)
/// time. `traversal` is not the wavefront.
IntArray lcp_prezza_rosone(const Bwt& bwt, const Options& options = {},
                           Traversal traversal = Traversal::by_alphabet);
/// The same on any integer alphabet.
IntArray lcp_prezza_rosone(const WaveletMatrix& bwt, const Options& options = {},
                           Traversal traversal = Traversal::by_alphabet);

/// lcp_prezza_rosone with the stack, which takes O(sigma^2 log^2 n) bits.
IntArray lcp_belazzougui(const Bwt& bwt, const Options& options = {});

/// lcp_prezza_rosone with the queue, which takes at most 5n bits.
IntArray lcp_beller(const Bwt& bwt, const Options& options = {});

}  // namespace bwtlab
