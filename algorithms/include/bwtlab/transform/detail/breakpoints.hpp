#pragma once

#include <array>
#include <cstdint>
#include <functional>

#include "bwtlab/core/buffer.hpp"

namespace bwtlab::detail {

/// Crochemore et al.'s B and R2 (Lemma 3): the symbols that wait to be inserted into a string Z,
/// each with its place in Z. It is a B-tree that counts every symbol below each child.
///
/// Breakpoint number i at place j will be in row i + j. So a new one, which is given by its row,
/// goes after those in earlier rows, and that also fixes its order among others at its place.
class Breakpoints {
 public:
  static constexpr unsigned kMostSymbols = 1 << 16;

  struct Inserted {
    std::uint64_t place;
    /// How many breakpoints before it have its symbol.
    std::uint64_t equal_before;
  };

  /// For at most `most` breakpoints, below 2^32, of symbols below `symbols`.
  Breakpoints(std::uint64_t most, unsigned symbols);

  static std::uint64_t bytes_for(std::uint64_t most, unsigned symbols);

  /// O(log k) time, amortised.
  Inserted insert(std::uint64_t row, unsigned symbol);

  /// Calls `visit(place, symbol)` in order.
  void for_each(const std::function<void(std::uint64_t, unsigned)>& visit) const;

 private:
  static constexpr unsigned kLeafSize = 64;
  static constexpr unsigned kFanOut = 16;
  using PerChild = std::array<std::uint32_t, kFanOut>;

  struct Leaf {
    unsigned size;
    std::array<std::uint16_t, kLeafSize> symbols;
    std::array<std::uint64_t, kLeafSize> places;
  };
  struct Branch {
    unsigned size;
    PerChild children;
    std::array<std::uint64_t, kFanOut> first_places;
  };

  static std::uint64_t most_leaves(std::uint64_t most) { return most / (kLeafSize / 2) + 1; }
  static std::uint64_t most_branches(std::uint64_t most);

  // Column `symbols_` counts all symbols together.
  PerChild& counts(std::uint32_t branch, unsigned column) {
    return counts_[std::size_t{branch} * (symbols_ + 1) + column];
  }
  bool is_full(std::uint32_t node, unsigned height) const;
  void split_child(std::uint32_t parent, unsigned slot, unsigned child_height);
  void visit_below(std::uint32_t node, unsigned height,
                   const std::function<void(std::uint64_t, unsigned)>& visit) const;

  unsigned symbols_;
  Buffer<Leaf> leaves_;
  Buffer<Branch> branches_;
  Buffer<PerChild> counts_;
  std::uint32_t leaves_used_ = 1;
  std::uint32_t branches_used_ = 1;
  std::uint32_t root_ = 0;
  unsigned height_ = 1;
};

}  // namespace bwtlab::detail
