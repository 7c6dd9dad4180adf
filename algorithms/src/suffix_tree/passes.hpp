#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/error.hpp"
#include "bwtlab/suffix_tree/parts.hpp"
#include "core/row_block.hpp"

namespace bwtlab::detail {

/// The bits a row of a bit vector with rank support.
inline constexpr double kMarkBits = 1.125;

inline void require_epsilon(double epsilon) {
  if (!(epsilon >= kLeastEpsilon)) throw InvalidArgument("epsilon must be at least 0.001");
}

/// The fewest even blocks whose rows take at most epsilon * n bytes, at `row_bits` each.
inline std::vector<RowBlock> row_blocks(std::uint64_t n, double epsilon, double row_bits) {
  const auto passes = static_cast<std::uint64_t>(std::ceil(row_bits / 8 / epsilon));
  const std::uint64_t size = ceil_div(n, std::max<std::uint64_t>(passes, 1));
  std::vector<RowBlock> blocks;
  for (std::uint64_t first = 0; first < n; first += size)
    blocks.push_back({first, std::min(size, n - first)});
  return blocks;
}

/// A value that is too large for its row's byte, and so is listed.
using RowValue = std::pair<std::uint64_t, std::uint64_t>;
using RowValues = std::vector<RowValue>;

/// Empties the lists of all threads into one.
inline RowValues sorted_union(std::vector<RowValues>& parts) {
  RowValues all = std::move(parts.front());
  for (RowValues& part : std::span(parts).subspan(1)) {
    all.insert(all.end(), part.begin(), part.end());
    part = {};
  }
  std::sort(all.begin(), all.end());
  return all;
}

}  // namespace bwtlab::detail
