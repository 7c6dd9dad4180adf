// What the commands that run one registry entry have in common.
#pragma once

#include <string>
#include <string_view>

#include "cli/command.hpp"
#include "harness/job.hpp"

namespace bwtlab::cli {

struct JobArguments {
  harness::JobSpec spec;
  std::string algorithm;
  bool quiet = false;

  Take output(harness::Role role);
  /// Sets one of the entry's parameters.
  Take parameter(const std::string& name);
};

void add_bwt_input(Command& command, JobArguments& arguments);
void add_memory_option(Command& command, JobArguments& arguments);
/// --k, --epsilon and --memory.
void add_budget_options(Command& command, JobArguments& arguments);

/// --algo, --param, --threads, --terminator and --quiet.
void add_job_options(Command& command, JobArguments& arguments);

/// Runs the entry with a progress bar, then prints the closing line.
void run(std::string_view task, const JobArguments& arguments);

}  // namespace bwtlab::cli
