#pragma once

#include <string>
#include <vector>

#include "harness/bench/plan.hpp"

namespace bwtlab::harness {

/// Three lines on roughly what these workloads will download, and need of disk and of memory. It
/// gets no data and runs nothing.
std::string describe_footprint(const std::vector<Workload>& workloads, Check check);

}  // namespace bwtlab::harness
