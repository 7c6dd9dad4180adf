// Highway, for the instruction set that is being compiled. That is why it has no include guard.
//
// A source file that has HWY_BEFORE_NAMESPACE is a file of kernels. The build compiles it once for
// each instruction set, with the headers named *-inl.hpp, and its part under HWY_ONCE only once.

// clang-format off
#include "core/simd_targets.hpp"
#include <hwy/highway.h>
// clang-format on
