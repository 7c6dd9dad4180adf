#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bwt/blockwise/block.hpp"

namespace bwtlab::detail {

/// The groups of equal names in a share of a block's sorted items.
struct Ties {
  Ties() = default;
  Ties(Block& owner, std::span<std::uint64_t> share)
      : block(&owner), items(share), tied(share.size() / 64 + 1) {}

  Block* block = nullptr;
  std::span<std::uint64_t> items;
  /// Bit i: item i ties with the next.
  std::vector<std::uint64_t> tied;
  bool any = false;
};

/// Finds the groups among items [first, end), which have just been sorted by key.
void mark_ties(Ties& ties, std::size_t first, std::size_t end);

/// Breaks ties by the first 32 symbols. Other shares need not be sorted yet.
void break_short_ties(Ties& ties);

/// Breaks the remaining ties by Larsson and Sadakane's prefix doubling. Returns false once its
/// rounds would look at more than `most_work` ties in all.
bool break_ties(std::vector<Ties>& shares, std::uint64_t most_work, unsigned threads);

}  // namespace bwtlab::detail
