#pragma once

#include <atomic>
#include <cstdint>

#include "bwtlab/core/int_array.hpp"
#include "lcp/digit_planes.hpp"

namespace bwtlab::detail {

/// An LCP array computed by comparing neighbouring suffixes while their symbols are in the cache.
/// Long repeats would make that quadratic, so it is given up once `compared` exceeds `allowed`.
struct ComparedLcp {
  /// Up to about this mean LCP, comparing is faster than the wavefront.
  static constexpr std::uint64_t kMostMean = 512;

  ComparedLcp(std::uint64_t n, unsigned value_bytes)
      : width(value_bytes),
        values({0, n}, std::min(width, width_for(n - 1))),
        allowed(kMostMean * n) {}

  static std::uint64_t bytes_for(std::uint64_t n, unsigned width) {
    return (n + 2 * kMarginRows) * std::min(width, width_for(n - 1)) + kWidenedBytes;
  }

  bool is_given_up() const { return compared > allowed; }

  unsigned width;
  DigitPlanes<std::uint8_t> values;
  std::uint64_t largest = 0;
  /// The budget of symbol comparisons.
  std::uint64_t allowed;
  std::atomic<std::uint64_t> compared = 0;
};

}  // namespace bwtlab::detail
