// What a folder of results needs for somebody else to run it again.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "harness/bench/sources.hpp"

namespace bwtlab::harness {

/// Where the results go, and what was typed to get them.
struct Invocation {
  std::filesystem::path folder;
  std::vector<std::string> command;
};

/// Writes the experiment as it runs to the folder, with copies of its descriptors, the command line
/// and the inputs' digests, and gives its path. That is experiment.json, unless the user has a file
/// of that name there.
std::filesystem::path leave_experiment(Experiment experiment, const Sources& sources,
                                       const Invocation& invocation);

}  // namespace bwtlab::harness
