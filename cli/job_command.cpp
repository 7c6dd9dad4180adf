#include "cli/job_command.hpp"

#include <fmt/format.h>

#include <set>

#include "cli/progress.hpp"
#include "cli/values.hpp"
#include "harness/experiment.hpp"
#include "harness/probes.hpp"
#include "support/words.hpp"

namespace bwtlab::cli {
namespace {

std::string describe_input(const harness::JobSummary& summary, bool guessed) {
  const Composition& composition = summary.composition;
  std::string text = support::with_commas(composition.size()) + " symbols";
  if (composition.strings > 1)
    text += " in " + support::with_commas(composition.strings) + " strings";
  if (composition.strings > 1 && summary.empty_strings > 0)
    text += ", " + support::with_commas(summary.empty_strings) + " of them empty";
  std::set<std::string_view> formats;
  for (const InputFormat format : summary.formats) formats.insert(to_string(format));
  if (guessed && !formats.empty())
    text += fmt::format(" (read as {})", fmt::join(formats, " and "));
  return text;
}

}  // namespace

Take JobArguments::output(harness::Role role) {
  return [this, role](const std::string& path) { spec.outputs[role] = path; };
}

Take JobArguments::parameter(const std::string& name) {
  return [this, name](const std::string& text) { spec.params[name] = support::parse_number(text); };
}

void add_job_options(Command& command, JobArguments& arguments) {
  harness::JobSpec& spec = arguments.spec;
  command
      .option("--algo", "NAME", "The implementation; `bwtlab list` shows them",
              assign_to(arguments.algorithm))
      .option(
          "--param", "NAME=VALUE", "A parameter of that implementation",
          [&](const std::string& text) { spec.params.insert(parse_setting(text)); }, Need::optional,
          Count::list)
      .option("--threads", "N", "Default: the cores available",
              [&](const std::string& text) {
                spec.threads = parse_count_up_to(text, harness::kMostThreads);
              })
      .option("--terminator", "CHAR|0xNN", "The byte that ends a string in the BWT",
              [&](const std::string& text) { spec.terminator = support::parse_byte(text); })
      .flag("-q,--quiet", "Print only errors", arguments.quiet);
}

void run(std::string_view task, const JobArguments& arguments) {
  const harness::Entry& entry = harness::find_entry(task, arguments.algorithm);
  Progress progress;
  const auto start = std::chrono::steady_clock::now();
  const harness::JobSummary summary =
      harness::run_job(entry, arguments.spec, arguments.quiet ? nullptr : &progress);
  const double seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  progress.clear();
  if (arguments.quiet) return;
  const std::optional<std::uint64_t> peak = harness::peak_rss_bytes();
  fmt::print(stderr, "{} by {}: {}, {:.2f} s, {:.1f} million symbols/s{}\n", task, entry.name,
             describe_input(summary, !arguments.spec.format), seconds,
             static_cast<double>(summary.composition.size()) / seconds / 1e6,
             peak ? ", peak memory " + support::format_bytes(*peak) : "");
}

}  // namespace bwtlab::cli
