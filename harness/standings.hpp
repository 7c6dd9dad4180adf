#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "harness/trial.hpp"

namespace bwtlab::harness {

/// A contender's repetitions in one heat. They stop at the first that is not `ok`.
struct Showing {
  Contender contender;
  std::vector<Json> trials;

  bool failed() const { return !trials.empty() && trials.back()["status"] != "ok"; }
};

/// A table of medians, fastest first. One that failed in any repetition has a reason, not a rank.
std::string format_standings(std::vector<Showing> showings, std::uint64_t n);

}  // namespace bwtlab::harness
