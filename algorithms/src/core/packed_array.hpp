#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>

#include "bwtlab/core/detail/bit_vector.hpp"
#include "core/page_guard.hpp"

namespace bwtlab::detail {

/// Integers of `width` <= 57 bits each, all 0 at first.
class PackedArray {
 public:
  PackedArray() = default;
  PackedArray(std::uint64_t size, unsigned width)
      : bits_(size * width), size_(size), width_(width) {}
  PackedArray(std::uint64_t size, unsigned width, ArrayReader& in)
      : bits_(size * width, in), size_(size), width_(width) {}

  static unsigned width_for(std::uint64_t largest) { return top_bit(largest | 1) + 1; }

  std::uint64_t size() const { return size_; }
  BitVector& bits() { return bits_; }
  const BitVector& bits() const { return bits_; }

  std::uint64_t operator[](std::uint64_t at) const {
    return bits_.from(at * width_) & low_bits(width_);
  }
  /// operator[] with checks of the page and of `at`, unless `guard` is null.
  std::uint64_t checked(std::uint64_t at, const PageGuard* guard) const {
    if (guard != nullptr) {
      if (at >= size_) throw_inconsistent_index();
      guard->check(&bits_.words()[at * width_ / 64], 2);
    }
    return (*this)[at];
  }
  [[gnu::always_inline]] void prefetch(std::uint64_t at) const {
    __builtin_prefetch(&bits_.words()[at * width_ / 64]);
  }

  /// Sets an element that is still 0. If `Shared`, other threads may be doing the same.
  template <bool Shared = false>
  void fill(std::uint64_t at, std::uint64_t value) {
    assert(at < size_ && value >> width_ == 0);
    BitSetter<Shared>(bits_.words().data()).set_bits(at * width_, value);
  }

  /// Adds 1 to an element, which must not overflow.
  void increment(std::uint64_t at) {
    std::uint64_t* const word = &bits_.words()[at * width_ / 64];
    word[1] += __builtin_add_overflow(*word, std::uint64_t{1} << at * width_ % 64, word) ? 1 : 0;
  }

 private:
  BitVector bits_;
  std::uint64_t size_ = 0;
  unsigned width_ = 1;
};

}  // namespace bwtlab::detail
