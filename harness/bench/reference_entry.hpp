#pragma once

#include "harness/bench/plan.hpp"

namespace bwtlab::harness {

/// What the task's reference entry gives for a workload: only its `outputs`, or why it gives none.
/// It is run once, with its defaults, and its digests are cached for as long as it does not change.
/// It has no outputs if there is nothing to compare with.
Outcome reference_outcome(const Workload& workload, Input& input, const Limits& limits);

}  // namespace bwtlab::harness
