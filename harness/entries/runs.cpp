// Inversion, LCP values and searching on the runs of a BWT.
#include "harness/entries/automatic.hpp"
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
  return entry;
}

void find_per_run(Job& job) {
  const std::string what = job.word("per_run");
  const PerRun chosen = what == "minima"       ? PerRun::minima
                        : what == "thresholds" ? PerRun::thresholds
                                               : PerRun::minima_with_next;
  job.write(role_named("run_values"), build_lcp_per_run(job.bwt(), chosen, job.config()));
}

Bwt runs_of_input(Job& job) {
  if (job.spec().input_is_bwt) return job.bwt();
  Config config = job.config(Method::runs);
  // With no room the index is sure to be refused, but can name a cap only once it has the runs.
  config.is_watched |= config.memory == 0;
  return build_bwt_from_files(job.files(), config);
}

void save_run_index(Job& job) {
  const Bwt bwt = runs_of_input(job);
  Config config = job.config(Method::runs);
  config.index = job.release_index_settings();
  const FmIndex index = build_run_index(bwt, std::move(config));
  job.report_index_bytes(index.size_in_bytes());
  job.options().begin_phase("write");
  index.save(job.sink(Role::index));
}

constexpr const char* kRIndex =
    "Gagie, Navarro and Prezza, Fully functional suffix trees and optimal text searching in "
    "BWT-runs bounded space";

const OnlyMethod kPerRun(
    on_runs({.task = "lcp-per-run",
             .summary = "walks all LF chains between the heads of runs in step",
             .time = "O(n + r log r)",
             .space = "about 45 bytes a run",
             .run = find_per_run}));

const Registration kRunInversion(on_runs(
    {.task = "unbwt",
     .summary =
         "one walk finds where the pieces of interleaved lie, and a second writes them in order",
     .time = "O(n) for a fixed alphabet",
     .space = "the runs, and 16 bytes a string",
     .run = [](Job& job) { job.write(invert(job.bwt(), job.config(Method::runs))); }}));

const OnlyMethod kRunIndex(on_runs({.task = "run-index",
                                    .summary = "prefix-free or run-batches, then two interleaved "
                                               "walks for the positions at the ends of the runs",
                                    .paper = kRIndex,
                                    .time = "O(n + r log r) beside the BWT",
                                    .space = "that of prefix-free, then about 40 bytes a run",
                                    .run = save_run_index,
                                    .reads_files = true}));

const SearchRegistration kRunSearch({
    .name = "runs",
    .origin = Origin::tuned,
    .threaded = true,
    .summary = "an r-index, for many patterns at once",
    .paper = kRIndex,
    .time = "O(m) a pattern, and O(1) a match on average",
    .space = "about 20 bytes a run",
    .parameters = {batched_parameter()},
    .run =
        [](Job& job) {
          const Bwt bwt = build_bwt(job.text(), job.config(Method::runs));
          answer_patterns(job, build_run_index(bwt, job.config(Method::runs)));
        },
});

}  // namespace
}  // namespace bwtlab::harness
