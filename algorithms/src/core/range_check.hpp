#pragma once

#include <cstdint>
#include <string>

#include "bwtlab/core/error.hpp"

namespace bwtlab::detail {

[[noreturn, gnu::noinline]] inline void throw_out_of_range(const char* what, std::uint64_t value,
                                                           std::uint64_t size) {
  throw InvalidArgument(std::string("there is no ") + what + " " + std::to_string(value) +
                        ": the last is " + std::to_string(size - 1));
}

/// Throws InvalidArgument, naming `what`, unless `value` is below `size`.
inline void require_below(const char* what, std::uint64_t value, std::uint64_t size) {
  if (value >= size) throw_out_of_range(what, value, size);
}

}  // namespace bwtlab::detail
