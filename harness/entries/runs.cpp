// What works on the runs of a BWT that exists already.
#include "harness/entries/budget.hpp"
#include "harness/tasks/references.hpp"
#include "harness/tasks/search.hpp"

namespace bwtlab::harness {
namespace {

Entry on_runs(Entry entry) {
  entry.name = "runs";
  entry.origin = Origin::tuned;
  entry.threaded = true;
  entry.parameters.push_back(memory_parameter());
  entry.method = Method::runs;
  return entry;
}

void merge_on_runs(Job& job) {
  Config config = job.config();
  // It is streamed afterwards.
  config.lcp = false;
  const Merged merged = merge(job.bwts(), config);
  job.write(merged.bwt);
  config = job.config();
  config.method = Method::automatic;
  if (job.wants(Role::lcp)) build_lcp(merged.bwt, job.sink(Role::lcp), config);
  if (job.wants(Role::da)) job.sink(Role::da).write(*merged.documents);
}

void find_per_run(Job& job) {
  const std::string what = job.word("per_run");
  const PerRun chosen = what == "minima"       ? PerRun::minima
                        : what == "thresholds" ? PerRun::thresholds
                                               : PerRun::minima_with_next;
  job.write(role_named("run_values"), build_lcp_per_run(job.bwt(), chosen, job.config()));
}

void save_run_index(Job& job) {
  Config config = job.config();
  config.index = job.release_index_settings();
  const FmIndex index = build_run_index(job.bwt(), std::move(config));
  job.report_index_bytes(index.size_in_bytes());
  job.options().begin_phase("write");
  index.save(job.sink(Role::index));
}

constexpr const char* kLevelsTime = "O(n + r log r)";
constexpr const char* kRIndex =
    "Gagie, Navarro and Prezza, Fully functional suffix trees and optimal text searching in "
    "BWT-runs bounded space";

[[maybe_unused]] const std::array kOnRuns = {
    Registration(on_runs(
        {.task = "lcp",
         .summary = "walks all LF chains between the heads of runs in step, then climbs by Phi",
         .time = kLevelsTime,
         .space = "about 50 bytes a run",
         .run = [](Job& job) { build_lcp(job.bwt(), job.sink(Role::lcp), job.config()); }})),
    Registration(on_runs({.task = "lcp-per-run",
                          .is_default = true,
                          .summary = "walks all LF chains between the heads of runs in step",
                          .time = kLevelsTime,
                          .space = "about 45 bytes a run",
                          .run = find_per_run})),
    Registration(on_runs({.task = "merge",
                          .summary = "inverts all but the longest, and adds their m symbols to its "
                                     "runs as run-batches does",
                          .time = "O(m log k + r + r m / k)",
                          .space = "the runs of the inputs, and 17 k bytes",
                          .parameters = {{.name = "k",
                                          .help = "symbols added at a time; 0 follows the runs",
                                          .least = 1}},
                          .run = merge_on_runs})),
    Registration(on_runs({.task = "unbwt",
                          .summary = "one walk finds where the pieces of interleaved lie, and a "
                                     "second writes them in order",
                          .time = "O(n) for a fixed alphabet",
                          .space = "the runs, and 16 bytes a string",
                          .run = [](Job& job) { job.write(invert(job.bwt(), job.config())); }})),
    Registration(on_runs(
        {.task = "run-index",
         .is_default = true,
         .summary =
             "prefix-free, then two interleaved walks for the positions at the ends of the runs",
         .paper = kRIndex,
         .time = "O(n + r log r) beside the BWT",
         .space = "that of prefix-free, then about 40 bytes a run",
         .run = save_run_index,
         .streams = true})),
};

const SearchRegistration kRunSearch({
    .name = "runs",
    .origin = Origin::tuned,
    .threaded = true,
    .summary = "an r-index, for many patterns at once",
    .paper = kRIndex,
    .time = "O(m) a pattern, and O(1) a match on average",
    .space = "about 20 bytes a run",
    .run =
        [](Job& job) {
          answer_patterns(job, build_run_index(build_bwt(job.text(), job.config()), job.config()));
        },
    .method = Method::runs,
});

}  // namespace
}  // namespace bwtlab::harness
