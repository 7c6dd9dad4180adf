#include "cli/job_command.hpp"
#include "cli/subcommands.hpp"
#include "cli/values.hpp"

namespace bwtlab::cli {

void add_lcp(Command& program) {
  static JobArguments arguments;
  Command command = program.subcommand("lcp", "Compute the LCP array from a BWT alone",
                                       "bwtlab lcp reads.bwt -o reads.lcp --bytes 1");
  add_bwt_input(command, arguments);
  command
      .option("-o,--output", "FILE", "The LCP array; - is standard output",
              arguments.output(harness::Role::lcp), Need::required)
      .option("--bytes", "B", kBytesHelp, arguments.parameter("bytes"));
  add_memory_option(command, arguments);
  add_job_options(command, arguments);
  command.action([] { run("lcp", arguments); });
}

}  // namespace bwtlab::cli
