// Every number by which the planner prefers one method to another, with its measurement.
#pragma once

#include <cstdint>

namespace bwtlab::detail::threshold {

/// Methods on runs are left out below this many symbols.
inline constexpr std::uint64_t kLeastSymbolsForRuns = 1 << 20;

// Building a BWT.

/// `bcr-packed` runs if it makes at most this many passes for each that `blockwise` would.
inline constexpr std::uint64_t kBcrPassesPerBlock = 6;

/// `induced` runs from this many distinct symbols, unless nearly all of the text is DNA.
inline constexpr unsigned kLeastSigmaToInduce = 8;

/// `induced` cannot come near a cap of this many bytes a symbol, and so may free its text.
inline constexpr std::uint64_t kRoomyBytesPerSymbol = 64;

/// `prefix-free` runs if at most this share of the text's long windows is distinct.
inline constexpr double kMostNoveltyToParse = 0.2;

/// Under a cap, `prefix-free` must have this many bytes for each distinct long window.
inline constexpr std::uint64_t kParsingBytesPerWindow = 6;

/// `prefix-free` is given up once its dictionary has one symbol in this many of the text.
inline constexpr std::uint64_t kLeastSymbolsPerDictionarySymbol = 2;

/// Under a cap, `run-batches` is preferred once `blockwise` would take more blocks than this.
inline constexpr std::uint64_t kMostQuickBlocks = 128;

/// What `run-batches` needs beside its runs.
inline constexpr std::uint64_t kLeastBatchBytes = 2 << 20;

/// A cap that would take more blocks than this is refused, as each is a pass over the BWT.
inline constexpr std::uint64_t kMostBlocks = 2048;

/// A method on runs cannot be tried again without its cap, and its estimates are too coarse for a
/// small input. So it gets at least this much from a caller who watches the memory.
inline constexpr std::uint64_t kLeastWatchedRoom = 8 << 20;

// From a BWT.

/// The LCP array is found on runs from this n/r.
inline constexpr std::uint64_t kLeastRowsPerRunForLcp = 24;

/// A cap that would take more traversals than this for the LCP array is refused.
inline constexpr std::uint64_t kMostLcpPasses = 64;

/// Merging and inversion may work on runs from this n/r.
inline constexpr std::uint64_t kLeastRowsPerRunToHold = 10;

/// A BWT whose symbols are reordered is built again by `prefix-free` from this n/r.
inline constexpr std::uint64_t kLeastRowsPerRunToParse = 32;

/// Merging works on runs if at most one symbol in this many is added to the longest input.
inline constexpr std::uint64_t kCostOfAddingToRuns = 4;

/// From this many inputs, merging inverts them and builds one BWT.
inline constexpr std::size_t kLeastInputsToRebuild = 5;

}  // namespace bwtlab::detail::threshold
