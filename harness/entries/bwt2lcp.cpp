#include "baselines/bwt2lcp.hpp"
#include "harness/entries/papers.hpp"
#include "harness/job.hpp"

namespace bwtlab::harness {
namespace {

void run(Job& job) {
  baselines::run_bwt2lcp(job.bwt(),
                         {job.spec().inputs.front(), job.output(Role::lcp), job.scratch()},
                         job.spec().longest_lcp, job.options());
}

const Registration kEntry({
    .task = "lcp",
    .name = "bwt2lcp",
    .origin = Origin::baseline,
    .summary = "the authors' own program",
    .paper = kPrezzaRosone,
    .time = "O(n)",
    .space = "4 bits a base, or 4.38 with N",
    .accepts = "texts and collections of A, C, G, N and T",
    .obstacle = needs_program("bwt2lcp"),
    .run = run,
});

}  // namespace
}  // namespace bwtlab::harness
