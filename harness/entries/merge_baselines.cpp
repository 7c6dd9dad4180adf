#include "baselines/divsufsort.hpp"
#include "baselines/libsais.hpp"
#include "baselines/rebuild.hpp"
#include "bwtlab/core/error.hpp"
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
    job.write(job.count("lcp") == 1
                  ? baselines::libsais_transform_with_lcp(text, job.sink(Role::lcp), job.options())
                  : baselines::libsais_transform(text, job.options()));
  }
}

void find_lcp_by_libsais(Job& job) {
  if constexpr (baselines::kHasLibsais) {
    const Text text = baselines::strings_of(job.bwts(), job.composition(), job.options());
    baselines::libsais_lcp(text, job.sink(Role::lcp), job.options());
  }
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
    .threaded = baselines::libsais_has_threads(),
    .summary = "inverts the inputs, and sorts their strings with libsais",
    .time = "O(n)",
    .space = "7 bytes a symbol, and 4 more for the LCP",
    .accepts = "no empty string, and gives no document array",
    .obstacle = baselines::why_no_libsais,
    .run = rebuild_by_libsais,
    .homepage = baselines::kLibsaisHomepage,
});

const Registration kLcpByLibsais({
    .task = "lcp",
    .name = "rebuild-libsais",
    .origin = Origin::baseline,
    .threaded = baselines::libsais_has_threads(),
    .summary = "inverts the BWT with interleaved, and sorts its strings with libsais",
    .time = "O(n)",
    .space = "10 bytes a symbol",
    .accepts = "a text, or a collection with no empty string",
    .obstacle = baselines::why_no_libsais,
    .run = find_lcp_by_libsais,
    .homepage = baselines::kLibsaisHomepage,
});

}  // namespace
}  // namespace bwtlab::harness
