#include "cli/job_command.hpp"
#include "cli/subcommands.hpp"
#include "cli/values.hpp"

namespace bwtlab::cli {

namespace {

template <harness::Role Part>
void add_part(Command& program, const std::string& summary) {
  static JobArguments arguments;
  const std::string name(to_string(Part));
  Command command = program.subcommand(
      name, summary, "bwtlab " + name + " genome.bwt -o genome." + name + " --epsilon 0.25");
  add_bwt_input(command, arguments);
  command
      .option("-o,--output", "FILE", "The bits; - is standard output", arguments.output(Part),
              Need::required)
      .option("--epsilon", "E", kEpsilonHelp, arguments.parameter("epsilon"));
  add_job_options(command, arguments);
  command.action([] { run(to_string(Part), arguments); });
}

}  // namespace

void add_plcp(Command& program) {
  add_part<harness::Role::plcp>(program,
                                "Compute the LCP values in text order, in 2 bits each, from a BWT");
}

void add_topology(Command& program) {
  add_part<harness::Role::topology>(program,
                                    "Compute the suffix tree's shape, as parentheses, from a BWT");
}

}  // namespace bwtlab::cli
