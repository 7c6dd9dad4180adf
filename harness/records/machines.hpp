#pragma once

#include "harness/records/json.hpp"

namespace bwtlab::harness {

/// This machine, as results.json lists it. It holds no host name, so identical nodes share an `id`.
const Json& describe_machine();

/// The id of the first of `machines` that matches `machine`, or else its own. Memory may differ by
/// 1%, as what the kernel reports drifts between boots and between identical nodes.
std::string id_among(const Json& machines, const Json& machine);

}  // namespace bwtlab::harness
