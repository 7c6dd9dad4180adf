// From a BWT back to its strings, and to their suffix array. All throw InvalidInput if the bytes
// are no BWT. Functions for one text throw Unsupported for a collection of several strings.
#pragma once

#include <cstdint>

#include "bwtlab/core/int_array.hpp"
#include "bwtlab/core/options.hpp"
#include "bwtlab/core/strings.hpp"

namespace bwtlab {

/// The default for a plain BWT. It follows many LF chains at once, on options.threads threads. O(n)
/// time. Beside the result it holds the BWT as lcp_wavefront does, and 32 bytes a string.
Text unbwt_interleaved(const Bwt& bwt, const Options& options = {});

/// Follows one LF chain through a table of 4n bytes, or 8n from 2^32 symbols. O(n) time.
Text unbwt_lf_walk(const Bwt& bwt, const Options& options = {});

/// in_place_unbwt on a copy of the BWT of one text. O(n^2) time.
Text unbwt_crochemore(const Bwt& bwt, const Options& options = {});

/// The same by comparisons alone: with random pivots, and by in_place_unbwt_deterministic.
Text unbwt_crochemore_random(const Bwt& bwt, const Options& options = {});
Text unbwt_crochemore_deterministic(const Bwt& bwt, const Options& options = {});

/// batched_unbwt on a copy of the BWT of one text: with tables of bytes, and by comparisons alone.
Text unbwt_crochemore_batched(const Bwt& bwt, const Options& options = {}, std::uint64_t k = 0);
Text unbwt_crochemore_comparisons(const Bwt& bwt, const Options& options = {}, std::uint64_t k = 0);

/// Positions count in the strings laid end to end with their terminators.
enum class SuffixOrder {
  /// The suffix array: the position of each row's suffix.
  by_row,
  /// Its inverse: the row of each position's suffix.
  by_position
};

/// The suffix array by the walks of unbwt_interleaved and unbwt_lf_walk. Both throw Unsupported at
/// once if n - 1 does not fit in options.bytes.
IntArray suffix_array_interleaved(const Bwt& bwt, SuffixOrder order = SuffixOrder::by_row,
                                  const Options& options = {});
IntArray suffix_array_lf_walk(const Bwt& bwt, SuffixOrder order = SuffixOrder::by_row,
                              const Options& options = {});

/// The most memory that these take, their results included.
std::uint64_t unbwt_interleaved_bytes(const Composition& composition, const Options& options = {});
std::uint64_t suffix_array_interleaved_bytes(const Composition& composition,
                                             const Options& options = {});

}  // namespace bwtlab
