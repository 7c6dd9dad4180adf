#pragma once

#include <cstdint>

namespace bwtlab {

/// The parameters of prefix-free parsing. None of them changes the BWT.
struct ParseSettings {
  /// The length of a trigger, from 1 to 8.
  unsigned window = 8;
  /// About one window in this many is a trigger.
  std::uint64_t modulus = 32;
  /// A parse of more phrases than this is itself parsed.
  std::uint64_t held = 1 << 17;

  bool operator==(const ParseSettings&) const = default;
};

}  // namespace bwtlab
