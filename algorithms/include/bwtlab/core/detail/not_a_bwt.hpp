#pragma once

#include "bwtlab/core/error.hpp"

namespace bwtlab::detail {

[[noreturn]] inline void throw_not_a_bwt() {
  throw InvalidInput(
      "not a BWT: some of its rows form a cycle that belongs to no string. "
      "If it has no sidecar, it may need another --terminator, or be strings for `bwtlab bwt`");
}

}  // namespace bwtlab::detail
