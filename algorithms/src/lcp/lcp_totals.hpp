#pragma once

#include <cstdint>

namespace bwtlab::detail {

/// The sum and the largest of some LCP values.
struct LcpTotals {
  __extension__ unsigned __int128 sum = 0;
  std::uint64_t largest = 0;
  /// The first row whose suffix starts with a repeat of that length.
  std::uint64_t largest_row = 0;

  /// The suffix of `row` starts with a repeat of `length` symbols.
  void note_repeat(std::uint64_t row, std::uint64_t length) {
    if (length < largest || (length == largest && row >= largest_row)) [[likely]]
      return;
    largest = length;
    largest_row = row;
  }

  void add(const LcpTotals& other) {
    sum += other.sum;
    note_repeat(other.largest_row, other.largest);
  }
};

}  // namespace bwtlab::detail
