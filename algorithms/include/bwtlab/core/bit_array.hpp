#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include "bwtlab/core/detail/bit_vector.hpp"

namespace bwtlab {

/// Bits, laid out as in a PLCP or topology file.
class BitArray {
 public:
  explicit BitArray(detail::BitVector bits) : bits_(std::move(bits)) {}

  std::uint64_t size() const { return bits_.size(); }
  bool operator[](std::uint64_t index) const { return bits_[index]; }
  /// Bit i is bit i % 8 of byte i / 8. The last byte is padded with zeros.
  std::span<const std::uint8_t> bytes() const { return bits_.bytes(); }

 private:
  detail::BitVector bits_;
};

}  // namespace bwtlab
