#pragma once

#include <filesystem>
#include <string>

#include "harness/inputs.hpp"
#include "harness/parameters.hpp"
#include "harness/tasks.hpp"

namespace bwtlab::harness {

struct Verdict {
  /// SHA-256 of the output; for an array, of its values at the default width.
  std::string digest;
  /// Why the output is wrong, or "".
  std::string fault;
};

/// Compares one output file of a run with the right answer for its input.
Verdict check_output(Role role, const std::filesystem::path& file, const Input& input,
                     const Params& params);

}  // namespace bwtlab::harness
