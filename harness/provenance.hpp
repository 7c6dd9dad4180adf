// What a record says of the build and the machine. Neither holds a host name, user name or path.
#pragma once

#include "harness/json.hpp"

namespace bwtlab::harness {

Json describe_build();

/// Its `id` is a digest of the rest, so machines that are alike share one.
Json describe_machine();

}  // namespace bwtlab::harness
