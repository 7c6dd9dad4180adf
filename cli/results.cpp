// The commands that join and compare results.
#include "bwtlab/core/error.hpp"
#include "cli/finishing.hpp"
#include "cli/subcommands.hpp"
#include "harness/records/plots.hpp"
#include "harness/registry.hpp"
#include "support/words.hpp"

namespace bwtlab::cli {

namespace fs = std::filesystem;

namespace {

void compare(const fs::path& before, const fs::path& after, double tolerance) {
  harness::Json defaults = harness::Json::object();
  for (const harness::Entry* entry : harness::entries()) {
    for (const harness::Parameter& parameter : entry->parameters)
      defaults[entry->task][entry->name][parameter.name] =
          harness::json_setting(parameter.default_setting());
  }
  const harness::Json old = json_of(harness::read_results(before));
  const harness::Json found =
      harness::call_python("compare", {{"old", old},
                                       {"new", json_of(harness::read_results(after))},
                                       {"defaults", defaults},
                                       {"tolerance", tolerance}});
  print(found.at("report"));
  if (const int count = found.at("regressions"); count > 0)
    throw Error(std::to_string(count) + " of the cases regressed");
}

}  // namespace

void add_collect(Command& program) {
  static std::vector<fs::path> parts;
  static fs::path output;
  static bool no_figures = false;
  static bool quiet = false;
  program
      .subcommand("collect", "Join the results of shards, and name those that are missing",
                  "bwtlab collect part-1 part-2 -o whole")
      .option("DIR", "", "Folders that hold a results.json", append_to(parts), Need::required,
              Count::many)
      .option("-o,--output", "DIR", "The folder for the whole", assign_to(output), Need::required)
      .flag("--no-figures", "Leave the figures to `bwtlab plot`", no_figures)
      .flag("-q,--quiet", "Print only errors and the tables", quiet)
      .action([] {
        harness::ResultsFile results(output, harness::ResultsFile::Earlier::kept);
        collect_into(results, parts, {output, !no_figures, quiet});
      });
}

void add_compare(Command& program) {
  static fs::path before;
  static fs::path after;
  static double percent = 5;
  program
      .subcommand("compare", "Find the cases that got slower or larger, or now fail",
                  "bwtlab compare old-results new-results")
      .option("OLD_DIR", "", "A folder that holds a results.json", assign_to(before),
              Need::required)
      .option("NEW_DIR", "", "Another", assign_to(after), Need::required)
      .option("--tolerance", "PERCENT", "A change below this is none. Default: 5",
              [](const std::string& text) {
                percent = support::parse_number(text);
                if (percent < 0) throw InvalidArgument("it must not be below 0");
              })
      .action([] { compare(before, after, percent / 100); });
}

}  // namespace bwtlab::cli
