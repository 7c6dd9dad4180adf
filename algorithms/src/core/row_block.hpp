#pragma once

#include <algorithm>
#include <cstdint>

namespace bwtlab::detail {

/// The rows that one pass keeps values for.
struct RowBlock {
  std::uint64_t first;
  std::uint64_t size;

  bool holds(std::uint64_t row) const { return row - first < size; }
  /// The row's index in the block, or `size` for any row outside.
  std::uint64_t index(std::uint64_t row) const { return std::min(row - first, size); }
};

}  // namespace bwtlab::detail
