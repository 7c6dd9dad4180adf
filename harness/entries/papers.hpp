// Papers that more than one entry cites.
#pragma once

namespace bwtlab::harness {

inline constexpr const char* kPrezzaRosone =
    "Prezza and Rosone, Space-efficient construction of compressed suffix trees";

}  // namespace bwtlab::harness
