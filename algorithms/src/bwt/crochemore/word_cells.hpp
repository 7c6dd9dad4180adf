#pragma once

#include <cstdint>

#include "bwtlab/core/buffer.hpp"
#include "bwtlab/core/detail/bits.hpp"

namespace bwtlab::detail {

/// Codes of `width` bits, as many in a word as fit whole. A word's spare top bits stay 0, and a
/// spare word follows the last.
struct WordCells {
  WordCells(std::uint64_t size, unsigned codes)
      : width(codes <= 2 ? 1 : top_bit(codes - 1) + 1),
        per_word(64 / width),
        words(size / per_word + 2) {
    for (unsigned cell = 0; cell < per_word; ++cell) lowest |= std::uint64_t{1} << cell * width;
  }

  /// The bits of the cells that come before `at` in its word.
  std::uint64_t bits_before(std::uint64_t at) const { return low_bits(at % per_word * width); }

  unsigned operator[](std::uint64_t at) const {
    return words[at / per_word] >> at % per_word * width & low_bits(width);
  }
  void set(std::uint64_t at, std::uint64_t code) {
    words[at / per_word] ^= (code ^ (*this)[at]) << at % per_word * width;
  }

  unsigned width;
  unsigned per_word;
  /// The lowest bit of each cell of a word.
  std::uint64_t lowest = 0;
  Buffer<std::uint64_t> words;
};

}  // namespace bwtlab::detail
