#include "bwtlab/lcp/lcp.hpp"
#include "harness/entries/papers.hpp"
#include "harness/job.hpp"

namespace bwtlab::harness {
namespace {

const Registration kEntry({
    .task = "lcp",
    .name = "belazzougui",
    .origin = Origin::faithful,
    .summary = "follows Weiner links depth first, for node-type and then leaf-type values",
    .paper = kPrezzaRosone,
    .time = "O(n) for a fixed alphabet",
    .space = "the packed BWT, and O(sigma^2 log^2 n) bits",
    .run = [](Job& job) { job.write(Role::lcp, lcp_belazzougui(job.bwt(), job.options())); },
});

}  // namespace
}  // namespace bwtlab::harness
