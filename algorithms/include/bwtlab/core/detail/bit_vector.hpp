#pragma once

#include <algorithm>
#include <atomic>
#include <cassert>
#include <cstdint>

#include "bwtlab/core/buffer.hpp"
#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/detail/stored_arrays.hpp"

namespace bwtlab::detail {

/// Sets bits in words that it does not own. If `Shared`, other threads may be doing the same.
template <bool Shared = false>
class BitSetter {
 public:
  explicit BitSetter(std::uint64_t* words) : words_(words) {}

  /// GCC drops a call that only prefetches, unless it is inlined early.
  [[gnu::always_inline]] void prefetch(std::uint64_t position) const {
    __builtin_prefetch(words_ + position / 64, 1);
  }

  /// `wanted` is 0 or 1.
  void set_if(std::uint64_t position, std::uint64_t wanted) const {
    set_in_word(position / 64, wanted << position % 64);
  }

  /// ORs `bits` into the 64 bits that start at `position`.
  void set_bits(std::uint64_t position, std::uint64_t bits) const {
    set_in_word(position / 64, bits << position % 64);
    set_in_word(position / 64 + 1, bits >> 1 >> (63 - position % 64));
  }

  void set_range(std::uint64_t begin, std::uint64_t end) const {
    assert(begin <= end);
    for (; end - begin >= 64; begin += 64) set_bits(begin, ~std::uint64_t{0});
    set_bits(begin, low_bits(end - begin));
  }

 private:
  void set_in_word(std::uint64_t word, std::uint64_t bits) const {
    if constexpr (Shared) {
      if (bits != 0) std::atomic_ref(words_[word]).fetch_or(bits, std::memory_order_relaxed);
    } else {
      words_[word] |= bits;
    }
  }

  std::uint64_t* words_;
};

/// Bits, all 0 at first. Bit size() and two whole words after it can be read too.
class BitVector {
 public:
  BitVector() = default;
  explicit BitVector(std::uint64_t size) : words_(size / 64 + 3), size_(size) {}
  BitVector(std::uint64_t size, ArrayReader& in)
      : words_(in.take<std::uint64_t>(size / 64 + 3)), size_(size) {}
  void store(ArrayWriter& out) const { out.put(words_); }

  std::uint64_t size() const { return size_; }
  std::span<std::uint64_t> words() { return words_; }
  std::span<const std::uint64_t> words() const { return words_; }
  /// Bit i is bit i % 8 of byte i / 8.
  std::span<const std::uint8_t> bytes() const {
    return {reinterpret_cast<const std::uint8_t*>(words_.data()), ceil_div(size_, 8)};
  }

  bool operator[](std::uint64_t at) const { return (words_[at / 64] >> at % 64 & 1) != 0; }
  /// At least 57 bits, starting at `at`.
  std::uint64_t from(std::uint64_t at) const {
    assert(at / 8 + sizeof(std::uint64_t) <= words().size_bytes());
    return load_word(bytes().data() + at / 8) >> at % 8;
  }
  void set(std::uint64_t at) { words_[at / 64] |= std::uint64_t{1} << at % 64; }
  void reset(std::uint64_t at) { words_[at / 64] &= ~(std::uint64_t{1} << at % 64); }
  void clear() { std::fill(words_.begin(), words_.end(), 0); }

  /// The bits before `at` will not be used again.
  void release_front(std::uint64_t at) { words_.release_front(at / 64); }

  std::uint64_t ones() const {
    std::uint64_t count = 0;
    for (const std::uint64_t word : words_) count += std::popcount(word);
    return count;
  }
  /// The position of the first 0 at or after `at`. It may be size().
  std::uint64_t next_zero(std::uint64_t at) const {
    std::uint64_t word = at / 64;
    std::uint64_t zeros = ~words_[word] & ~low_bits(at % 64);
    while (zeros == 0) zeros = ~words_[++word];
    return 64 * word + std::countr_zero(zeros);
  }
  /// The last 0 before `at`, which must exist.
  std::uint64_t last_zero(std::uint64_t at) const {
    std::uint64_t word = at / 64;
    std::uint64_t zeros = ~words_[word] & low_bits(at % 64);
    while (zeros == 0) zeros = ~words_[--word];
    return 64 * word + top_bit(zeros);
  }

  /// Sets a bit, and tells whether it was 0.
  bool claim(std::uint64_t at) {
    if ((*this)[at]) return false;
    set(at);
    return true;
  }

  /// Resets and returns the first set bit, which must exist. Searches from the word of `from`.
  std::uint64_t take_first(std::uint64_t from) {
    std::uint64_t word = from / 64;
    while (words_[word] == 0) ++word;
    const std::uint64_t first = 64 * word + std::countr_zero(words_[word]);
    words_[word] &= words_[word] - 1;
    return first;
  }

 private:
  Buffer<std::uint64_t> words_;
  std::uint64_t size_ = 0;
};

}  // namespace bwtlab::detail
