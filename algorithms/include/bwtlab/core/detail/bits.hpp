#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

namespace bwtlab::detail {

static_assert(std::endian::native == std::endian::little,
              "bit planes and integer files are read as little-endian words");

/// 2^64 divided by the golden ratio. Multiplying by it mixes the high bits well.
inline constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;

constexpr std::uint64_t ceil_div(std::uint64_t value, std::uint64_t divisor) {
  return (value + divisor - 1) / divisor;
}

/// The lowest `count` bits set; `count` is below 64.
constexpr std::uint64_t low_bits(unsigned count) { return (std::uint64_t{1} << count) - 1; }

/// The position of the highest set bit of a non-zero word.
constexpr unsigned top_bit(std::uint64_t word) { return 63 ^ __builtin_clzll(word); }

constexpr bool has_two_bits(std::uint64_t word) { return (word & (word - 1)) != 0; }

inline std::uint64_t load_word(const void* bytes) {
  std::uint64_t word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

}  // namespace bwtlab::detail
