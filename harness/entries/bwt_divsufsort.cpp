#include "baselines/divsufsort.hpp"
#include "harness/job.hpp"

namespace bwtlab::harness {
namespace {

const Registration kEntry({
    .task = "bwt",
    .name = "divsufsort",
    .origin = Origin::baseline,
    .is_default = true,
    .summary = "sorts all suffixes with libdivsufsort",
    .time = "O(n log n)",
    .space = "4 to 5 bytes a symbol, and 4 more from 2^31 symbols",
    .run = [](Job& job) { job.write(baselines::divsufsort_bwt(job.text(), job.options())); },
});

}  // namespace
}  // namespace bwtlab::harness
