// Bauer, Cox and Rosone, "Lightweight algorithms for constructing and inverting the BWT of string
// collections", Theoretical Computer Science 483, 2013, in memory and on packed symbols. The last
// symbols of k strings go in first, then the ones before, and so on. LF keeps their rows in order,
// so nothing is sorted, and each step is one pass over the BWT.
#pragma once

#include <cstdint>

#include "bwtlab/transform/bwt.hpp"
#include "core/text_builder.hpp"

namespace bwtlab::detail {

/// Whether there are several strings, of at most seven distinct symbols, and the `longest` has at
/// most 510.
bool bcr_takes(const Composition& whole, std::uint64_t longest);

/// For a k above 0, here and below.
std::uint64_t bcr_passes(const Composition& whole, std::uint64_t longest, std::uint64_t k);

/// What it adds to the memory of a packed text that it consumes. If it does not,
/// bwt_blockwise_bytes is its bound too.
std::uint64_t bcr_bytes(const Composition& whole, std::uint64_t k);

/// As bwt_bcr_packed.
Bwt build_bcr(const Text& text, Consume consume, const Options& options, std::uint64_t k);

}  // namespace bwtlab::detail
