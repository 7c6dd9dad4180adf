#include "cli/job_command.hpp"
#include "cli/subcommands.hpp"
#include "cli/values.hpp"

namespace bwtlab::cli {

void add_bwt(Command& program) {
  using harness::Role;
  static JobArguments arguments;
  harness::JobSpec& spec = arguments.spec;
  Command command =
      program.subcommand("bwt", "Build the BWT of a text or a collection of strings",
                         "bwtlab bwt reads.fastq.gz -o reads.bwt --lcp reads.lcp --bytes 1");
  command
      .option("INPUT", "FILE", "FASTA, FASTQ, one string a line, or any bytes; - is standard input",
              append_to(spec.inputs), Need::required, Count::many)
      .option("-o,--output", "FILE", "The BWT; its description goes to FILE.json",
              arguments.output(Role::bwt), Need::required)
      .option("--as", "FORMAT", kFormatHelp,
              [&](const std::string& name) { spec.format = parse_format(name); })
      .option("--lcp", "FILE", "Also write the LCP array", arguments.output(Role::lcp))
      .option("--bytes", "B", kBytesHelp, arguments.parameter("bytes"));
  add_nature_options(command, arguments);
  add_runs_flag(command, arguments);
  add_budget_options(command, arguments);
  add_job_options(command, arguments);
  command.action([&spec, command] {
    arguments.note_output_order(command);
    require_lcp_for_bytes(spec);
    run(spec.outputs.contains(Role::lcp) ? "bwt-lcp" : "bwt", arguments);
  });
}

}  // namespace bwtlab::cli
