// Every LCP value and every suffix tree node, from a BWT, with no array stored.
//
// Visits come in no particular order, on the calling thread. An exception from a visit ends the
// traversal. Symbols that are no BWT throw InvalidInput, before any visit unless they were trusted.
#pragma once

#include <cstdint>
#include <functional>

#include "bwtlab/core/options.hpp"
#include "bwtlab/core/strings.hpp"
#include "bwtlab/rank/wavelet_matrix.hpp"

namespace bwtlab {

/// How many nodes the wavefront takes at once, unless it is told otherwise.
inline constexpr std::uint64_t kDefaultWavefrontBatch = 32768;

/// How the nodes are reached, and what that takes beside the packed BWT.
enum class Traversal {
  /// As Prezza and Rosone choose: the queue for nodes if sigma > sqrt(n) / log^2 n, and for leaves
  /// if sigma > n / log^3 n; else the stack.
  by_alphabet,
  /// Belazzougui's: depth first, in O(sigma^2 log^2 n) bits.
  stack,
  /// That of Beller et al.: breadth first, in 5n bits for LCP values, 11n for nodes and 9n to
  /// merge.
  queue,
  /// That of lcp_wavefront, in its memory: by far the fastest. Not for a WaveletMatrix.
  wavefront
};

using LcpVisitor = std::function<void(std::uint64_t row, std::uint64_t lcp)>;

/// Visits (i, LCP[i]) once for each row.
void for_each_lcp(const Bwt& bwt, const LcpVisitor& visit,
                  Traversal traversal = Traversal::by_alphabet, const Options& options = {});
void for_each_lcp(const WaveletMatrix& bwt, const LcpVisitor& visit,
                  Traversal traversal = Traversal::by_alphabet, const Options& options = {});

using IntervalVisitor = std::function<void(Interval rows, std::uint64_t depth)>;

/// Visits once the rows and the string depth of the root and of each other inner node of the suffix
/// tree. In a collection terminators differ, so a suffix that two strings share is such a node.
void for_each_interval(const Bwt& bwt, const IntervalVisitor& visit,
                       Traversal traversal = Traversal::by_alphabet, const Options& options = {});
void for_each_interval(const WaveletMatrix& bwt, const IntervalVisitor& visit,
                       Traversal traversal = Traversal::by_alphabet, const Options& options = {});

}  // namespace bwtlab
