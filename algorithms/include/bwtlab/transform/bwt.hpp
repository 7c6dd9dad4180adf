// Building the BWT. docs/algorithms.md explains the methods.
//
// Functions for one text throw Unsupported for a collection of several strings. Those that give an
// LCP array throw Unsupported, naming the width needed, if a value does not fit in options.bytes.
#pragma once

#include <cstdint>

#include "bwtlab/core/int_array.hpp"
#include "bwtlab/core/options.hpp"
#include "bwtlab/core/strings.hpp"

namespace bwtlab {

struct BwtAndLcp {
  Bwt bwt;
  IntArray lcp;
};

/// Takes any text or collection, on options.threads threads. It adds `k` suffixes at
/// a time, in O(n^2 / k + n log k) time. 0 means default_block_size().
Bwt bwt_blockwise(const Text& text, const Options& options = {}, std::uint64_t k = 0);

/// Bauer, Cox and Rosone's BCR, for `k` strings at a time: far faster on short reads, within the
/// same memory. It takes several strings of up to 510 symbols, with at most 7 distinct ones.
Bwt bwt_bcr_packed(const Text& text, const Options& options = {}, std::uint64_t k = 0);

/// 200,000 more than n / 64 to n / 32.
std::uint64_t default_block_size(const Composition& composition);

/// The most memory that bwt_blockwise takes with these arguments, its result included.
std::uint64_t bwt_blockwise_bytes(const Composition& composition, const Options& options = {},
                                  std::uint64_t k = 0);

/// bwt_blockwise, then lcp_wavefront.
BwtAndLcp bwt_lcp_blockwise_wavefront(const Text& text, const Options& options = {},
                                      std::uint64_t k = 0);

/// in_place_bwt on a copy of one text. O(n^2) time.
Bwt bwt_crochemore(const Text& text, const Options& options = {});

/// The same with vector counts, for any text or collection. Still O(n^2) time.
Bwt bwt_crochemore_simd(const Text& text, const Options& options = {});

/// The same on symbols of ceil(log sigma) bits, a word at a time: O(n^2 / log_sigma n) time. The
/// result stays packed.
Bwt bwt_crochemore_packed(const Text& text, const Options& options = {});

/// in_place_bwt_lcp on a copy of one text. O(n^2) time.
BwtAndLcp bwt_lcp_louza_telles(const Text& text, const Options& options = {});

/// batched_bwt on a copy of one text: O((n^2 / k + n) log k) time, and O(k sigma_k) words.
Bwt bwt_crochemore_batched(const Text& text, const Options& options = {}, std::uint64_t k = 0);

/// The same in the comparison model, without tables of bytes.
Bwt bwt_crochemore_comparisons(const Text& text, const Options& options = {}, std::uint64_t k = 0);

/// The most memory that bwt_crochemore_batched or unbwt_crochemore_batched takes, the result
/// included.
std::uint64_t crochemore_batched_bytes(const Composition& composition, std::uint64_t k = 0);

}  // namespace bwtlab
