#include "bwtlab/lcp/lcp.hpp"
#include "harness/job.hpp"

namespace bwtlab::harness {
namespace {

const Registration kEntry({
    .task = "lcp",
    .name = "wavefront",
    .origin = Origin::tuned,
    .is_default = true,
    .threaded = true,
    .summary = "follows Weiner links from a batch of nodes at a time, in row order",
    .time = "O(n) for a fixed alphabet",
    .space = "the packed BWT, and O(sigma * batch * log n) words a thread",
    .parameters = {{.name = "batch",
                    .help = "the most nodes taken from the stack at once",
                    .default_value = kDefaultWavefrontBatch,
                    .least = 1}},
    .run =
        [](Job& job) {
          job.write(Role::lcp, lcp_wavefront(job.bwt(), job.options(), job.count("batch")));
        },
});

}  // namespace
}  // namespace bwtlab::harness
