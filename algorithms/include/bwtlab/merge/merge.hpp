// The BWT of several texts or collections together, from their BWTs alone.
//
// The strings keep the order of the inputs, which may differ in alphabet and in terminator. The
// functions that take a vector throw InvalidArgument for fewer than two inputs; InvalidInput if one
// is no BWT, or if their strands differ, or the terminator asked for is a symbol, or no byte is
// free for one; and Unsupported, naming the width needed, if an LCP value does not fit in
// options.bytes.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "bwtlab/core/bit_array.hpp"
#include "bwtlab/core/int_array.hpp"
#include "bwtlab/core/options.hpp"
#include "bwtlab/core/strings.hpp"
#include "bwtlab/traversal/visit.hpp"

namespace bwtlab {

/// A node of two BWTs touches twice the cache lines, so more of them are taken at once.
inline constexpr std::uint64_t kDefaultMergeBatch = 4 * kDefaultWavefrontBatch;

struct MergeSettings {
  /// Whether to find the LCP array of the union too, in the same traversal.
  bool lcp = false;
  /// By default the inputs' common terminator, unless it is a symbol; else chosen as for a Text.
  std::optional<std::uint8_t> terminator;
};

struct Merged {
  /// It holds a bit a row for each round of merging, and reads its bytes from the inputs.
  Bwt bwt;
  std::optional<IntArray> lcp;
  /// For two inputs, the document array: a row's byte is '0' or '1' as it comes from the first or
  /// the second. For more inputs, null.
  std::shared_ptr<const ByteSource> documents;
};

/// The composition of all inputs together, with the terminator that MergeSettings describes. Throws
/// InvalidInput if their strands differ.
Composition union_of(std::span<const Bwt> inputs, std::optional<std::uint8_t> terminator);

/// The traversal of lcp_wavefront on two BWTs in step. Without the LCP array it visits only the
/// nodes that have suffixes of both. More inputs take ceil(log2 of their number) rounds.
Merged merge_wavefront(const std::vector<Bwt>& inputs, const MergeSettings& settings = {},
                       const Options& options = {}, std::uint64_t batch = kDefaultMergeBatch);

/// Prezza and Rosone's Algorithm 3, on one thread. `traversal` is not the wavefront.
Merged merge_prezza_rosone(const std::vector<Bwt>& inputs, const MergeSettings& settings = {},
                           const Options& options = {},
                           Traversal traversal = Traversal::by_alphabet);

struct Interleaving {
  /// A row's bit is 1 if the row comes from the second input. The union's BWT takes the inputs'
  /// symbols in that order.
  BitArray documents;
  std::optional<IntArray> lcp;
};

/// The same for two BWTs on an integer alphabet. `settings.terminator` is not used. Matrices of
/// bytes must each have been built with the other as its partner, or this throws InvalidArgument.
Interleaving merge_prezza_rosone(const WaveletMatrix& first, const WaveletMatrix& second,
                                 const MergeSettings& settings = {}, const Options& options = {},
                                 Traversal traversal = Traversal::by_alphabet);

}  // namespace bwtlab
