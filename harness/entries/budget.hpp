// --k, --epsilon and --memory: three ways to say how much memory an entry may trade for time.
#pragma once

#include <vector>

#include "harness/job.hpp"

namespace bwtlab::harness {

inline Parameter memory_parameter() {
  return {.name = "memory", .help = "a cap on the whole process, in bytes; 0 for none", .least = 1};
}

inline Parameter sweeps_parameter() {
  return {.name = "sweeps",
          .help = "0 leaves all levels to the wavefront; 1 sweeps those of DNA that are crowded",
          .default_value = 1,
          .choices = {0, 1},
          .is_recorded_only_if_changed = true};
}

/// k, epsilon and memory.
inline std::vector<Parameter> budget_parameters() {
  return {{.name = "k",
           .help = "symbols added at a time; 0 leaves it to the others, or the entry",
           .least = 1,
           .excludes = "epsilon"},
          {.name = "epsilon",
           .help = "working bytes a symbol, beyond input and output; 0 for no limit",
           .least = 1e-6,
           .most = 1e6,
           .whole = false},
          memory_parameter()};
}

}  // namespace bwtlab::harness
