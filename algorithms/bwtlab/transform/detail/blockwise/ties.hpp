#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bwtlab/transform/detail/blockwise/block.hpp"

namespace bwtlab::detail {

/// The groups of equal names in one thread's share of a block's sorted items. Suffixes in a group
/// share `depth` symbols, so the names `depth` positions on sort them further: prefix doubling, as
/// Larsson and Sadakane do it.
class Ties {
 public:
  Ties() = default;
  Ties(Block& block, std::span<std::uint64_t> items);

  /// Finds the groups among items [first, end), which have just been sorted by key.
  void mark(std::size_t first, std::size_t end);

  bool any() const { return any_; }
  /// Only reads names, so all threads do this before any of them renames.
  void sort_groups(std::uint64_t depth);
  void rename();

 private:
  using Group = std::span<std::uint64_t>;

  template <class Visit>
  void for_each_group(std::uint64_t depth, Visit&& visit);
  std::size_t next_bit(std::size_t from, bool value) const;
  void sort_group(Group group, const std::uint64_t* later_names);
  void sort_small_group(Group group, const std::uint64_t* later_names) const;

  std::uint64_t* names_ = nullptr;
  std::span<std::uint64_t> items_;
  std::uint64_t position_mask_ = 0;
  /// In an item, between sorting and renaming: it starts a new group.
  std::uint64_t start_flag_ = 0;
  /// Bit i: item i ties with the next.
  std::vector<std::uint64_t> tied_;
  bool any_ = false;
  std::uint64_t random_ = 1;
};

/// Doubles the depth until no group is left, with a thread for each share.
void break_ties(std::vector<Ties>& shares);

}  // namespace bwtlab::detail
