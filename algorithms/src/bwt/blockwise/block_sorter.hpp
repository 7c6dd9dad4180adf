#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bwt/blockwise/block.hpp"

namespace bwtlab::detail {

/// Sorts a block's suffixes: by their keys with a radix sort, and then those that tie.
class BlockSorter {
 public:
  /// Long repeats within a block take many rounds of doubling. Induced sorting takes linear time
  /// there, and up to 4.25 bytes a suffix more.
  enum class Repeats { doubled, induced };

  BlockSorter(std::uint64_t capacity, Repeats repeats) : items_(capacity + 1), repeats_(repeats) {}

  static std::uint64_t bytes_for(std::uint64_t capacity, Repeats repeats, unsigned threads);

  struct Sorted {
    std::span<std::uint64_t> insertions;
    /// The row of the block's first suffix.
    std::uint64_t hole;
  };

  /// The names are refined on the way. `most_key` bounds the keys. O(k log k) time.
  Sorted sort(Block& block, std::uint64_t most_key, unsigned threads);

 private:
  struct Scratch {
    Buffer<std::uint64_t> items;
    Buffer<std::uint16_t> ranks;
  };

  // Returns where each bucket starts, and the end.
  std::vector<std::uint64_t> distribute(Block& block, unsigned shift, std::uint64_t buckets,
                                        unsigned threads);

  // False if it gave up. Only the keys of the names are valid then.
  bool sort_by_keys(Block& block, std::uint64_t most_key, std::uint64_t most_work,
                    unsigned threads);
  void sort_by_inducing(Block& block, std::uint64_t terminators);

  // For each suffix, its name from the search, with its position in the last field.
  Buffer<std::uint64_t> items_;
  Repeats repeats_;
  // How many blocks get induced sorting before the radix sort is tried again.
  unsigned to_induce_ = 0;
  unsigned induced_in_a_row_ = 0;
  // One for each thread, kept between blocks because unmapping memory interrupts all threads.
  std::vector<Scratch> scratch_;
};

}  // namespace bwtlab::detail
