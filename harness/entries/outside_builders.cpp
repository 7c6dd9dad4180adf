#include "baselines/outside_builders.hpp"
#include "baselines/egap.hpp"
#include "harness/entries/papers.hpp"
#include "harness/job.hpp"

namespace bwtlab::harness {
namespace {

const Registration kBwa({
    .task = "bwt",
    .name = "bwa",
    .origin = Origin::baseline,
    .summary = "bwa pac2bwtgen, which adds blocks of suffixes",
    .time = "a pass over the BWT for each block",
    .space = "about 1 byte a base",
    .accepts = "one text of A, C, G and T, from 1,000 bases",
    .caveat = kConverted,
    .obstacle = needs_program("bwa"),
    .run =
        [](Job& job) { job.write(baselines::run_bwa(job.text(), job.scratch(), job.options())); },
});

const Registration kRopebwt3({
    .task = "bwt",
    .name = "ropebwt3",
    .origin = Origin::baseline,
    .threaded = true,
    .summary = "ropebwt3 build, which inserts into a run-length B-tree",
    .time = "O(n log n)",
    .space = "the input, and a few bytes a run",
    .accepts = "texts and collections of A, C, G and T",
    .caveat = kConverted,
    .parameters = {{.name = "ropebwt2",
                    .help = "1 is its -2, for short reads; 0 sorts with its libsais",
                    .default_value = 1,
                    .choices = {0, 1}}},
    .obstacle = needs_program("ropebwt3"),
    .run =
        [](Job& job) {
          job.write(baselines::run_ropebwt3(job.text(), job.count("ropebwt2") == 1, job.scratch(),
                                            job.options()));
        },
});

const Registration kGsufsort({
    .task = "bwt-lcp",
    .name = "gsufsort",
    .origin = Origin::baseline,
    .summary = "induced sorting of a collection, with its LCP array",
    .time = "O(n)",
    .space = "about 10 bytes a symbol",
    .accepts = "strings of printable ASCII, none empty",
    .caveat = kConverted,
    .obstacle = needs_program("gsufsort"),
    .run =
        [](Job& job) {
          job.write(baselines::run_gsufsort(job.text(), job.output(Role::lcp), job.scratch(),
                                            job.options()));
        },
});

const Registration kEgap({
    .task = "bwt-lcp",
    .name = "egap",
    .origin = Origin::baseline,
    .summary = "sorts parts that fit in memory, and merges them by one symbol a pass",
    .paper = kEgapPaper,
    .time = "O(n) times the mean LCP",
    .space = "5 to 9 bytes a symbol, and temporary files",
    .accepts = "strings of printable ASCII, none empty",
    .caveat = kConverted,
    .obstacle = needs_program("eGap"),
    .run =
        [](Job& job) {
          job.write(baselines::build_by_egap(job.text(), job.output(Role::lcp),
                                             job.spec().longest_lcp, job.scratch(), job.options()));
        },
});

}  // namespace
}  // namespace bwtlab::harness
