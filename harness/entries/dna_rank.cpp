#include "bwtlab/rank/dna_rank.hpp"
#include "harness/entries/papers.hpp"
#include "harness/rank_queries.hpp"

namespace bwtlab::harness {
namespace {

const Registration kDna({
    .task = "rank",
    .name = "dna",
    .origin = Origin::faithful,
    .is_default = true,
    .summary = "128 symbols and their counters in each cache line",
    .paper = kPrezzaRosone,
    .time = "O(1), with one cache miss",
    .space = "4 bits a symbol",
    .accepts = "at most 4 distinct symbols",
    .parameters = {kBatchedParameter},
    .run = answer_rank_queries<DnaRank>,
});

const Registration kDnaN({
    .task = "rank",
    .name = "dna-n",
    .origin = Origin::faithful,
    .summary = "117 symbols and their counters in each cache line",
    .paper = kPrezzaRosone,
    .time = "O(1), with one cache miss",
    .space = "4.38 bits a symbol",
    .accepts = "at most 5 distinct symbols",
    .parameters = {kBatchedParameter},
    .run = answer_rank_queries<DnaNRank>,
});

}  // namespace
}  // namespace bwtlab::harness
