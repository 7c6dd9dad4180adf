#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "core/translate.hpp"

namespace bwtlab::detail {

/// One cache line of a packed BWT: the 3-bit codes of up to 128 rows, and the ranks at its start.
template <class Counter>
struct alignas(64) PlaneBlock {
  /// planes[b] holds bit b of each row's code.
  std::array<std::array<std::uint64_t, 2>, 3> planes;
  /// Each code's occurrences in the superblock before this block. They come last so that a word
  /// read at any byte of a plane stays inside the line.
  std::array<Counter, 16 / sizeof(Counter)> counts;
};

/// Decodes the rows from `first`. `blocks` are PlaneBlocks of any Counter, of `block_rows` each.
void read_planes(const void* blocks, unsigned block_rows, const ByteTable& byte_of_code,
                 std::uint64_t first, std::span<std::uint8_t> out);

}  // namespace bwtlab::detail
