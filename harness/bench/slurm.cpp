#include "harness/bench/slurm.hpp"

#include <fmt/format.h>

#include <cmath>
#include <fstream>
#include <regex>
#include <thread>

#include "bwtlab/core/error.hpp"
#include "bwtlab/io/file.hpp"
#include "harness/answers/dataset_names.hpp"
#include "harness/bench/rounds.hpp"
#include "harness/bench/sources.hpp"
#include "harness/programs/descriptor.hpp"
#include "support/folders.hpp"
#include "support/process.hpp"
#include "support/sha256.hpp"

namespace bwtlab::harness {

namespace {

namespace fs = std::filesystem;

// Names come as arguments, so the shell never reads them.
constexpr std::string_view kScript = R"(#!/bin/sh
count=$1
shift
exec "$@" --shard "$SLURM_ARRAY_TASK_ID/$count" -o "shard-$SLURM_ARRAY_TASK_ID-of-$count"
)";

// Enough for every run to reach its limit, but no more than a day unless one run needs it: clusters
// often allow no more, and a shard that is cut off resumes.
std::uint64_t minutes_for(const Plan& plan, std::uint64_t shards) {
  const Experiment& experiment = plan.experiment();
  constexpr double kPreparation = 600;
  constexpr double kDay = 86400;
  double most = 0;
  for (std::uint64_t index = 1; index <= shards; ++index) {
    double seconds = 0;
    for (const Workload& workload : plan.workloads({index, shards})) {
      seconds += kPreparation;
      for (const Variant& variant : workload.variants) {
        const auto [least, most_runs] = run_count(experiment, variant);
        seconds += experiment.timeout_seconds * static_cast<double>(least) +
                   (most_runs > least ? budget_of(experiment) : 0);
      }
    }
    most = std::max(most, seconds);
  }
  return static_cast<std::uint64_t>(
      std::ceil(std::max(std::min(most, kDay), experiment.timeout_seconds + kPreparation) / 60));
}

std::vector<std::string> resources_for(const Plan& plan, std::uint64_t shards,
                                       const Invocation& invocation,
                                       const datasets::Notify& notify) {
  const Experiment& experiment = plan.experiment();
  std::vector<Workload> workloads = plan.workloads();
  for (const Workload& workload : workloads) {
    const std::string name = forward_name(workload.dataset);
    if (is_own_file(name) && (!fs::is_regular_file(name) || names_a_descriptor(name)))
      throw Error(workload.dataset +
                  ": other nodes cannot read this pipe; save it to a file first");
  }
  const Sources sources = obtain_sources(experiment, workloads, notify);
  leave_experiment(experiment, sources, invocation);
  std::uint64_t symbols = 0;
  unsigned threads = 1;
  for (const Workload& workload : workloads) {
    const std::uint64_t bytes = fs::file_size(sources.files.at(workload.dataset).path);
    symbols = std::max(symbols, has_both_strands(workload.dataset) ? 2 * bytes : bytes);
    for (const Variant& variant : workload.variants) threads = std::max(threads, variant.threads);
  }
  // The harness needs memory too, to prepare inputs and check answers. 0 asks for the whole node's.
  const std::uint64_t mebibytes =
      experiment.memory_limit ? ((*experiment.memory_limit + 4 * symbols) >> 20) + 256 : 0;
  return {fmt::format("--array=1-{}", shards),
          "--exclusive",
          "--nodes=1",
          fmt::format("--cpus-per-task={}", threads),
          fmt::format("--time={}", minutes_for(plan, shards)),
          fmt::format("--mem={}M", mebibytes)};
}

// Slurm expands % anywhere in the path, and nowhere if the path holds a backslash.
std::string log_pattern(const fs::path& folder) {
  std::string pattern;
  for (const char letter : fs::absolute(folder).string()) {
    if (letter == '\\')
      throw Error(folder.native() + ": Slurm cannot log to a path that holds a backslash");
    pattern.append(letter == '%' ? 2 : 1, letter);
  }
  return pattern + "/shard-%a.log";
}

// The script is written first. If it is there unchanged, the files beside it are ours too.
fs::path make_slurm_folder(const fs::path& parent) {
  fs::path folder = support::make_folder(parent / "slurm");
  const fs::path script = folder / "shard.sh";
  if (fs::is_regular_file(script) && support::sha256_of_file(script) == support::sha256_of(kScript))
    return folder;
  const std::regex names(R"(shard\.sh|experiment\.json|log|job|shard-\d+\.log)");
  for (const fs::path& file : fs::directory_iterator(folder)) {
    if (std::regex_match(file.filename().native(), names))
      throw FileError(file.native() +
                      ": bwtlab did not write this file, and would replace it. Move it away, or "
                      "give another -o");
  }
  write_file(script, kScript);
  return folder;
}

struct Submitted {
  std::string job;
  /// Empty for the local one.
  std::string cluster;
  fs::path log;

  // The user's SQUEUE_ and SCANCEL_ variables could filter the job out.
  support::Command ask(std::vector<std::string> arguments) const {
    if (!cluster.empty()) arguments.push_back("--clusters=" + cluster);
    return {.arguments = arguments, .log = log, .withheld = {"SQUEUE_", "SCANCEL_"}};
  }
};

// Slurm accepts a job that can never start, and keeps it pending with one of these reasons.
bool is_for_ever(const std::string& reason) {
  static const std::regex kReasons(
      "PartitionConfig|PartitionTimeLimit|BadConstraints|DependencyNeverSatisfied|InvalidQOS|"
      "MaxMemPerLimit|(QOS|Assoc)Max.*Per(Job|Node)(Limit)?");
  return std::regex_match(reason, kReasons);
}

// Says each reason for waiting once. It cancels a job that can never start, and throws Error.
void explain_waiting(const Submitted& submitted, std::set<std::string>& known,
                     const datasets::Notify& notify) {
  std::ifstream lines(submitted.log);
  for (std::string line; std::getline(lines, line);) {
    const std::string said = line.substr(0, line.find('|'));
    const std::string reason = said.substr(said.find(' ') + 1);
    if (said.starts_with("CLUSTER:") || !known.insert(reason).second) continue;
    // With several partitions, the reason may be that of only one.
    if (!is_for_ever(reason) || line.find(',', said.size()) != std::string::npos) {
      notify("Waiting in Slurm's queue: " + said);
      continue;
    }
    const bool cancelled = support::run(submitted.ask({"scancel", submitted.job})).ok();
    throw Error(fmt::format(
        "Slurm holds back {}, so job {} can never start, and {}. --memory-limit, --threads or "
        "--slurm-option can ask for less",
        said, submitted.job, cancelled ? "was cancelled" : "scancel failed"));
  }
}

void wait_for(const Submitted& submitted, const datasets::Notify& notify) {
  constexpr int kMostFailures = 20;
  constexpr std::chrono::milliseconds kTick(100);
  const std::string& job = submitted.job;
  std::set<std::string> reasons = {"None"};
  for (int failures = 0, ticks = 5;; ticks = std::min(300, ticks + 2)) {
    for (int tick = 0; tick < ticks && !support::interrupted(); ++tick)
      std::this_thread::sleep_for(kTick);
    if (support::interrupted()) {
      support::run_or_throw(submitted.ask({"scancel", job}));
      throw Error("interrupted, so job " + job + " was cancelled; the same command resumes");
    }
    const bool answered =
        support::run(submitted.ask({"squeue", "--noheader", "--format=%i %r|%P", "--jobs=" + job}))
            .ok();
    const std::string said = support::last_line(submitted.log);
    // Slurm forgets a job some minutes after it has ended. Another cluster's list has a heading.
    const bool none = said.empty() || said.starts_with("CLUSTER:");
    if (answered ? none : said.find("Invalid job id") != std::string::npos) return;
    if (answered) explain_waiting(submitted, reasons, notify);
    failures = answered ? 0 : failures + 1;
    if (failures == kMostFailures)
      throw Error(fmt::format(
          "squeue keeps failing: {}. Job {} may still run; `bwtlab collect` joins its shards", said,
          job));
  }
}

}  // namespace

std::vector<fs::path> run_on_slurm(const Plan& plan, const SlurmSettings& settings,
                                   const Invocation& invocation, const datasets::Notify& notify) {
  const fs::path& folder = invocation.folder;
  constexpr std::uint64_t kUsualMostShards = 100;
  if (!support::find_program("sbatch")) throw Error("--slurm needs sbatch, which is not on PATH");
  const std::uint64_t shards =
      settings.shards.value_or(std::min<std::uint64_t>(plan.workloads().size(), kUsualMostShards));
  const fs::path own = make_slurm_folder(folder);
  support::Command submit{
      .arguments = {"sbatch", "--parsable", "--job-name=bwtlab", "--export=ALL",
                    "--output=" + log_pattern(own)},
      .folder = folder,
      .log = own / "log",
      .output = own / "job",
      .environment = {"BWTLAB_CACHE=" + support::cache_folder().native(), "BWTLAB_PROGRAMS="}};
  const auto append = [&](const std::vector<std::string>& more) {
    submit.arguments.insert(submit.arguments.end(), more.begin(), more.end());
  };
  append(resources_for(plan, shards, invocation, notify));
  // sbatch refuses these pairs, so our option is dropped. It accepts abbreviated names.
  for (const auto& [theirs, ours] :
       {std::pair("--mem-per-", "--mem="), std::pair("--overs", "--exclusive"),
        std::pair("-s", "--exclusive")}) {
    const auto starting = [](const char* start) {
      return [start](const std::string& word) { return word.starts_with(start); };
    };
    if (std::ranges::any_of(settings.options, starting(theirs)))
      std::erase_if(submit.arguments, starting(ours));
  }
  append(settings.options);
  append({"slurm/shard.sh", std::to_string(shards), support::own_program(), "bench",
          "slurm/experiment.json", "--no-figures"});
  if (settings.fresh) append({"--fresh"});
  write_file(own / "experiment.json",
             format_json(json_of_experiment(plan.experiment(), own, added_descriptors())));

  support::catch_interrupts();
  support::run_or_throw(submit);
  const std::string answer = support::last_line(submit.output);
  const std::string job = answer.substr(0, answer.find_first_not_of("0123456789"));
  if (job.empty()) throw Error("sbatch gave no job number, but: " + answer);
  notify(fmt::format("Job {} has {} shards, with logs in {}. Waiting for it; Ctrl-C cancels it.",
                     job, shards, own.native()));
  const std::size_t cluster = answer.find(';');
  wait_for({job, cluster == std::string::npos ? "" : answer.substr(cluster + 1), own / "log"},
           notify);
  std::vector<fs::path> parts;
  for (std::uint64_t index = 1; index <= shards; ++index)
    parts.push_back(folder / Shard{index, shards}.folder_name());
  return parts;
}

}  // namespace bwtlab::harness
