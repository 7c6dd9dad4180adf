#pragma once

#include <cstdint>
#include <string>

#include "bwtlab/core/error.hpp"

namespace bwtlab {

/// The traversals store a row in 40 bits.
inline constexpr std::uint64_t kMostRows = (std::uint64_t{1} << 40) - 1;

inline void require_within_limit(std::uint64_t rows) {
  if (rows <= kMostRows) return;
  throw InvalidInput(std::to_string(rows) + " symbols are more than the limit of 2^40 - 1");
}

}  // namespace bwtlab
