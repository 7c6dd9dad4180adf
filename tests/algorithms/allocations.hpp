#pragma once

#include <cstddef>

namespace bwtlab::test {

struct Allocations {
  std::size_t count = 0;
  std::size_t bytes = 0;
};

/// All that this thread has asked of operator new, which allocations.cpp replaces.
Allocations allocations_so_far();

template <class Run>
Allocations allocations_in(Run&& run) {
  const Allocations before = allocations_so_far();
  run();
  const Allocations after = allocations_so_far();
  return {after.count - before.count, after.bytes - before.bytes};
}

}  // namespace bwtlab::test
