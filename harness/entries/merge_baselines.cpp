#include "baselines/bwt2lcp.hpp"
#include "baselines/divsufsort.hpp"
#include "baselines/egap.hpp"
#include "baselines/libsais.hpp"
#include "baselines/rebuild.hpp"
#include "bwtlab/core/error.hpp"
#include "harness/entries/papers.hpp"
#include "harness/job.hpp"

namespace bwtlab::harness {
namespace {

Text strings_to_sort(const Job& job) {
  if (job.count("da") == 1) throw Unsupported("rebuilding gives no document array");
  return baselines::strings_of(job.bwts(), job.composition(), job.options());
}

void rebuild_by_divsufsort(Job& job) {
  const Text text = strings_to_sort(job);
  if (job.count("lcp") == 1) return job.write(baselines::divsufsort_kasai(text, job.options()));
  job.write(baselines::divsufsort_bwt(text, job.options()));
}

void rebuild_by_libsais(Job& job) {
  if constexpr (baselines::kHasLibsais) {
    const Text text = strings_to_sort(job);
    job.write(job.count("lcp") == 1 ? baselines::libsais_transform_with_lcp(
                                          text, job.output(Role::lcp), job.options())
                                    : baselines::libsais_transform(text, job.options()));
  }
}

baselines::MergeJob for_outside(Job& job) {
  return {job.bwts(),
          job.spec().inputs,
          job.composition(),
          job.count("lcp") == 1 ? &job.output(Role::lcp) : nullptr,
          job.count("da") == 1 ? &job.output(Role::da) : nullptr,
          job.spec().longest_lcp,
          job.scratch(),
          job.options()};
}

const Registration kRebuild({
    .task = "merge",
    .name = "rebuild",
    .origin = Origin::baseline,
    .summary = "inverts the inputs with interleaved, and sorts all suffixes with libdivsufsort",
    .time = "O(n log n)",
    .space = "7 bytes a symbol, and 4 more for the LCP",
    .accepts = "any BWTs, but gives no document array",
    .run = rebuild_by_divsufsort,
});

const Registration kRebuildByLibsais({
    .task = "merge",
    .name = "rebuild-libsais",
    .origin = Origin::baseline,
    .summary = "the same with libsais",
    .time = "O(n)",
    .space = "7 bytes a symbol, and 4 more for the LCP",
    .accepts = "no empty string, below 2^31 symbols, and gives no document array",
    .obstacle = baselines::why_no_libsais,
    .run = rebuild_by_libsais,
});

const Registration kMergeBwt({
    .task = "merge",
    .name = "merge_bwt",
    .origin = Origin::baseline,
    .summary = "the authors' own program",
    .paper = kPrezzaRosone,
    .time = "O(n)",
    .space = "5 bits a base, or 5.38 with N",
    .accepts = "two BWTs of A, C, G, N and T",
    .caveat = kConverted,
    .obstacle = needs_program("merge_bwt"),
    .run = [](Job& job) { job.write(baselines::run_merge_bwt(for_outside(job))); },
});

const Registration kEgap({
    .task = "merge",
    .name = "egap",
    .origin = Origin::baseline,
    .summary = "refines an interleaving of the inputs by one symbol a pass",
    .paper = kEgapPaper,
    .time = "O(n) times the mean LCP",
    .space = "a few bytes a symbol, buffers for the LCP, and temporary files",
    .accepts = "BWTs without byte 0 as a symbol",
    .caveat = kConverted,
    .obstacle = needs_program("eGap"),
    .run = [](Job& job) { job.write(baselines::merge_by_egap(for_outside(job))); },
});

}  // namespace
}  // namespace bwtlab::harness
