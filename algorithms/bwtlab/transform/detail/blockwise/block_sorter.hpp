#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bwtlab/transform/detail/blockwise/block.hpp"

namespace bwtlab::detail {

/// Sorts a block's suffixes: by their keys with a radix sort, and then those that tie.
class BlockSorter {
 public:
  explicit BlockSorter(std::uint64_t capacity) : items_(capacity) {}

  static std::uint64_t bytes_for(std::uint64_t capacity, unsigned threads);

  /// Each item is a first name with its position in place of the last field. The names are refined.
  /// `most_key` bounds the keys. O(k log k) time.
  std::span<std::uint64_t> sort(Block& block, std::uint64_t most_key, unsigned threads);

 private:
  // Returns where each bucket starts, and the end.
  std::vector<std::uint64_t> distribute(Block& block, unsigned shift, std::uint64_t buckets,
                                        unsigned threads);

  Buffer<std::uint64_t> items_;
};

}  // namespace bwtlab::detail
