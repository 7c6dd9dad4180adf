#include "baselines/divsufsort.hpp"
#include "harness/job.hpp"

namespace bwtlab::harness {
namespace {

void run(Job& job) {
  const auto result = baselines::divsufsort_kasai(job.text(), job.options());
  job.write(result.bwt);
  job.write(Role::lcp, result.lcp);
}

const Registration kEntry({
    .task = "bwt-lcp",
    .name = "divsufsort-kasai",
    .origin = Origin::baseline,
    .is_default = true,
    .summary = "sorts all suffixes with libdivsufsort, then compares them in text order",
    .paper = "Kasai, Lee, Arimura, Arikawa and Park, Linear-time longest-common-prefix computation "
             "in suffix arrays and its applications",
    .time = "O(n log n)",
    .space = "9 bytes a symbol, and 8 more from 2^31 symbols",
    .run = run,
});

}  // namespace
}  // namespace bwtlab::harness
