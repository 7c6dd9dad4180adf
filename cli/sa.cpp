#include "cli/job_command.hpp"
#include "cli/subcommands.hpp"
#include "cli/values.hpp"

namespace bwtlab::cli {

void add_sa(Command& program) {
  static JobArguments arguments;
  static bool inverse = false;
  Command command = program.subcommand("sa", "Compute the suffix array, or its inverse, from a BWT",
                                       "bwtlab sa genome.bwt -o genome.isa --inverse");
  add_bwt_input(command, arguments);
  command
      .option("-o,--output", "FILE", "The array; - is standard output",
              arguments.output(harness::Role::sa), Need::required)
      .flag("--inverse", "The row of each position, not the position of each row", inverse)
      .option("--bytes", "B", kBytesHelp, arguments.parameter("bytes"));
  add_memory_option(command, arguments);
  add_job_options(command, arguments);
  command.action([] {
    if (inverse) arguments.set("inverse", 1);
    run("sa", arguments);
  });
}

}  // namespace bwtlab::cli
