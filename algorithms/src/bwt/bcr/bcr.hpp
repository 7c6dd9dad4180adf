// Short reads go in column by column, as in Bauer, Cox and Rosone's BCR: the last symbols of many
// strings, then the ones before, and so on. LF keeps their rows in order, so nothing is sorted and
// the BWT is read from end to end.
#pragma once

#include <cstdint>
#include <memory>

#include "bwtlab/core/options.hpp"
#include "core/text_builder.hpp"

namespace bwtlab::detail {

/// A bound on the working memory for each string of a group, beyond half a byte a symbol.
inline constexpr std::uint64_t kColumnBytes = 17;

/// Whether there are at most seven symbols, the `longest` string is short, and groups of `group`
/// strings take at most `most_passes` passes.
bool columns_suit(const Composition& whole, std::uint64_t longest, std::uint64_t group,
                  std::uint64_t most_passes);

/// What build_by_columns adds to the memory of a packed text that it may let go.
std::uint64_t columns_bytes(const Composition& whole, std::uint64_t group);

/// The BWT, built in such groups. Null, with the text untouched, unless columns_suit.
std::shared_ptr<const ByteSource> build_by_columns(const Text& text, Afterwards afterwards,
                                                   std::uint64_t group, std::uint64_t most_passes,
                                                   const Options& options);

}  // namespace bwtlab::detail
