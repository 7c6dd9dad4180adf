#include "harness/bench.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/notify.hpp"
#include "cli/subcommands.hpp"
#include "cli/values.hpp"
#include "harness/figures.hpp"
#include "harness/plan.hpp"
#include "harness/worker.hpp"

namespace bwtlab::cli {
namespace {

namespace fs = std::filesystem;

struct Arguments {
  std::string experiment;
  fs::path output;
  harness::Overrides overrides;
  bool dry_run = false;
  bool no_figures = false;
  bool quiet = false;
};

void print_plan(const harness::Experiment& experiment) {
  std::size_t cases = 0;
  for (const harness::Heat& heat : harness::plan_heats(experiment)) {
    print(describe(heat) + "\n");
    for (const harness::Contender& contender : heat.contenders) {
      const std::string obstacle = contender.entry->why_unavailable();
      print(fmt::format("  {}{}\n", contender.label(),
                        obstacle.empty() ? "" : " (unavailable: " + obstacle + ")"));
      ++cases;
    }
  }
  print(fmt::format("{} cases, {} repetitions each\n", cases, experiment.repetitions));
}

fs::path default_folder(std::string name) {
  std::replace(name.begin(), name.end(), '/', '-');
  return fs::path("bwtlab-results") / (name.empty() || name.front() == '.' ? "_" + name : name);
}

// The measurements stand without figures, so a missing matplotlib is no failure.
bool draw_if_possible(const fs::path& folder, bool quiet) {
  try {
    return harness::draw_figures({folder}, folder / "figures", quiet);
  } catch (const Error& error) {
    notifier(false)(
        fmt::format("No figures were drawn, since {}. Then run `bwtlab plot`.", error.what()));
    return true;
  }
}

void bench(const Arguments& arguments) {
  const harness::Experiment experiment =
      choose_experiment(arguments.experiment, arguments.overrides);
  if (arguments.dry_run) return print_plan(experiment);
  const fs::path folder =
      arguments.output.empty() ? default_folder(experiment.name) : arguments.output;
  const harness::BenchOutcome outcome =
      run_experiment(experiment, folder, notifier(arguments.quiet));
  notifier(arguments.quiet)("");
  harness::remove_figures(folder / "figures");
  print(outcome.tables);
  notifier(arguments.quiet)("Results: " + (folder / "results.json").native());
  const bool drawn =
      arguments.no_figures || !outcome.any_ok || draw_if_possible(folder, arguments.quiet);
  if (outcome.faulty) throw Error("an answer was wrong or an entry crashed; the table says which");
  if (!drawn) throw AlreadyReported();
}

double parse_seconds(const std::string& text) {
  const double seconds = support::parse_number(text);
  if (seconds <= 0) throw InvalidArgument("it must be above 0");
  return seconds;
}

void add_overrides(Command& command, harness::Overrides& to) {
  using Text = const std::string&;
  const auto list = [&](Text name, Text value_name, Text help, const Take& take) {
    command.option(name, value_name, help, take, Need::optional, Count::list);
  };
  command.option("--task", "TASK", "Only this task. Default with --data: lcp", assign_to(to.task));
  list("--algo", "A,B", "Only these algorithms", append_to(to.algorithms));
  list("--data", "NAME|FILE,...", "Datasets, generators or files", append_to(to.datasets));
  list("--prefix", "N,...", "Only the first N symbols, such as 20M; 0 is all",
       [&](Text text) { to.prefixes.push_back(support::parse_count(text)); });
  list("--threads", "N,...", "Thread counts, for the entries that have threads",
       [&](Text text) { to.threads.push_back(parse_count_up_to(text, harness::kMostThreads)); });
  list("--bytes", "B,...", kBytesHelp,
       [&](Text text) { to.params["bytes"].push_back(support::parse_number(text)); });
  list("--param", "NAME=VALUE,...", "Parameters; repeat a name to sweep it", [&](Text text) {
    const auto [name, value] = parse_setting(text);
    to.params[name].push_back(value);
  });
  command
      .option(
          "--repetitions", "N", "Runs of each case",
          [&](Text text) { to.repetitions = parse_count_up_to(text, harness::kMostRepetitions); })
      .option("--timeout", "SECONDS", "The limit for one run",
              [&](Text text) { to.timeout_seconds = parse_seconds(text); })
      .option("--cache-misses", "SOURCE", "auto, hardware, simulated or off",
              [&](Text text) { to.cache_misses = harness::parse_miss_mode(text); });
}

}  // namespace

void add_bench(Command& program) {
  static Arguments arguments;
  Command command =
      program.subcommand("bench", "Race implementations, check their answers, and draw the figures",
                         "bwtlab bench quick\n  bwtlab bench --task lcp --data chrx,my.fasta "
                         "--prefix 20M --threads 1,2");
  command
      .option("EXPERIMENT", "NAME|FILE",
              fmt::format("{}, or a JSON file. Default without --data: quick",
                          fmt::join(harness::experiment_names(), ", ")),
              assign_to(arguments.experiment))
      .option("-o,--output", "DIR", "Default: bwtlab-results/EXPERIMENT",
              assign_to(arguments.output));
  add_overrides(command, arguments.overrides);
  command.flag("--dry-run", "Print the plan and run nothing", arguments.dry_run)
      .flag("--no-figures", "Leave the figures to `bwtlab plot`", arguments.no_figures)
      .flag("-q,--quiet", "Print only errors and the tables", arguments.quiet)
      .action([] { bench(arguments); });
  program.subcommand("worker", "Run one case for `bench`", "bwtlab worker")
      .hidden()
      .action(harness::serve_request);
}

}  // namespace bwtlab::cli
