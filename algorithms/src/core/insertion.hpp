#pragma once

#include <cstdint>

namespace bwtlab::detail {

/// A new row of the BWT: its row number after all insertions, and its symbol's code.
struct Insertion {
  static constexpr unsigned kCodeBits = 9;

  static std::uint64_t pack(std::uint64_t row, unsigned code) { return row << kCodeBits | code; }
  static std::uint64_t row(std::uint64_t packed) { return packed >> kCodeBits; }
  static unsigned code(std::uint64_t packed) { return packed % (1 << kCodeBits); }
};

}  // namespace bwtlab::detail
