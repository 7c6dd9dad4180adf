// --memory caps the whole process, and the library counts only what it allocates.
#pragma once

#include <functional>
#include <string>

#include "bwtlab/bwtlab.hpp"

namespace bwtlab::harness {

struct Cap {
  /// What a verb is not given: for code that has not run yet, stacks, and an output's buffer.
  static constexpr std::uint64_t kSpareBytes = 2 << 20;

  std::uint64_t bytes;
  /// FoundStrings::bytes_not_held of the input, which the verb may be yet to read. It may be null.
  const std::uint64_t* bytes_not_held = nullptr;
  /// Set if the process is stopped at the cap, so that work may be tried whose estimate is above
  /// it. It is told what to say then.
  std::function<void(const std::string& refusal)> guard;
  /// Of files that are mapped, and have been read.
  std::uint64_t mapped_bytes = 0;

  /// Gives a verb what the cap leaves now. If that is too little, the verb throws TooLittleMemory,
  /// which names a cap for the process.
  void apply(Config& config) const;
};

/// For a process that is known to need more than this.
std::string describe_lower_bound(std::uint64_t bytes);

}  // namespace bwtlab::harness
