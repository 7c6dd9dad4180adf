#pragma once

#include <string>

#include "bwtlab/core/error.hpp"

namespace bwtlab::detail {

/// For an input that is read more than once, and differs the second time.
[[noreturn, gnu::cold]] inline void throw_changed_while_read(const char* input) {
  throw InvalidInput(std::string(input) + " changed while it was being read");
}

}  // namespace bwtlab::detail
