#pragma once

#include <cstdint>
#include <string_view>

namespace bwtlab::detail {

/// The fewest of 1, 2, 4 or 8 bytes that hold `value`.
unsigned width_for(std::uint64_t value);

/// `requested`, or for 0 the default for values below `n`: 4, or 8 when n needs it.
unsigned resolve_width(unsigned requested, std::uint64_t n);

/// Throws Unsupported, naming the width needed, unless `largest` fits. `what` is "LCP" or the like.
void require_fit(std::string_view what, std::uint64_t largest, unsigned width);

}  // namespace bwtlab::detail
