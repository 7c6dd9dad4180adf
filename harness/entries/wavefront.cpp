#include "bwtlab/lcp/lcp.hpp"
#include "harness/entries/budget.hpp"
#include "harness/entries/runs_if.hpp"
#include "verbs/rebuilder.hpp"

namespace bwtlab::harness {
namespace {

Parameter batch(std::uint64_t default_value) {
  return {.name = "batch",
          .help = "the most nodes taken at once, for each 2^27 rows a thread",
          .default_value = static_cast<double>(default_value),
          .least = 1};
}

const Registration kLcp({
    .task = "lcp",
    .name = "wavefront",
    .origin = Origin::tuned,
    .is_default = true,
    .threaded = true,
    .summary = "sweeps the crowded levels of DNA, then follows Weiner links from a batch of nodes "
               "at a time",
    .time = "O(n) for a fixed alphabet",
    .space = "the packed BWT, and O(sigma * batch * log n) words a thread",
    .parameters = {batch(kDefaultWavefrontBatch), memory_parameter()},
    .run = [](Job& job) { build_lcp(job.bwt(), job.sink(Role::lcp), job.config()); },
    .faster = runs_if_chosen,
    .method = Method::plain,
});

const Entry* merger_if_chosen(const Job& job) {
  if (const Entry* const runs = runs_if_chosen(job)) return runs;
  Config config = job.config();
  if (!job.spec().settings.contains("batch")) config.batch = 0;
  return detail::merge_rebuilds(job.bwts(), config) ? &find_entry("merge", "rebuild-automatic")
                                                    : nullptr;
}

const Registration kRebuildingMerge({
    .task = "merge",
    .name = "rebuild-automatic",
    .origin = Origin::tuned,
    .threaded = true,
    .summary = "inverts the inputs and builds one BWT; one that has most of the rows is merged",
    .time = "that of interleaved, and then of the default of bwt",
    .space = "the packed strings, and that of the default of bwt",
    .accepts = "any BWTs, but gives no document array",
    .run =
        [](Job& job) {
          if (job.wants(Role::da)) throw Unsupported("rebuilding gives no document array");
          job.write(detail::merge_by_rebuilding(job.bwts(), job.config()));
        },
});

const Registration kWavefrontMerge({
    .task = "merge",
    .name = "wavefront",
    .origin = Origin::tuned,
    .is_default = true,
    .threaded = true,
    .summary = "Weiner links in two BWTs in step; without the LCP, only where both have suffixes",
    .time = "O(n) for a fixed alphabet",
    .space = "the packed BWTs, a bit a row, and O(sigma * batch * log n) words a thread",
    .parameters = {batch(kDefaultMergeBatch), memory_parameter()},
    .run = [](Job& job) { job.write(merge(job.bwts(), job.config())); },
    .faster = merger_if_chosen,
    .method = Method::plain,
});

}  // namespace
}  // namespace bwtlab::harness
