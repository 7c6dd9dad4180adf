#pragma once

#include "bwtlab/core/error.hpp"

namespace bwtlab::detail {

[[noreturn]] inline void throw_not_a_bwt() {
  throw InvalidInput(
      "not a BWT: some of its rows form a cycle that belongs to no string. "
      "If it has no sidecar, is it packed, or does it need another --terminator?");
}

}  // namespace bwtlab::detail
