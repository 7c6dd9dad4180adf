// Choosing the method that builds a BWT, while the strings come in.
#pragma once

#include "bwtlab/bwtlab.hpp"
#include "io/string_input.hpp"

namespace bwtlab::detail {

struct Gathered {
  /// plain, parsing or batches. If parsing gave way to batches, it is those.
  Method method;
  /// For the plain method, which has not run yet.
  std::optional<Text> text;
  std::uint64_t bytes_held = 0;
  /// Unless this is 0 the text has its composition, but was too large to be held.
  std::uint64_t bytes_not_held = 0;
  /// For the others.
  std::optional<Bwt> bwt;
  std::vector<InputFormat> formats;
  std::uint64_t empty_strings = 0;
};

/// The strings are packed as they are read, until they prove repetitive. From then on they go
/// straight to a method on runs.
Gathered gather(Reading reading, Config config);

/// The same for strings that are at hand.
Gathered gather(const Text& text, const Config& config);

}  // namespace bwtlab::detail
