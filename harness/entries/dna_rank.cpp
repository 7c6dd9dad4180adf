#include "bwtlab/rank/dna_rank.hpp"
#include "harness/entries/papers.hpp"
#include "harness/tasks/rank.hpp"

namespace bwtlab::harness {
namespace {

template <unsigned Symbols>
class DnaQueries {
  using Ranks = typename BasicDnaRank<Symbols>::Ranks;

 public:
  explicit DnaQueries(const Job& job) : rank_(job.bwt(), job.options()) {}

  static constexpr std::size_t width() { return Symbols; }
  std::uint64_t size_in_bytes() const { return rank_.size_in_bytes(); }
  void ranks(std::span<const std::uint64_t> rows, std::uint64_t* out) const {
    rank_.ranks(rows, {reinterpret_cast<Ranks*>(out), rows.size()});
  }

 private:
  BasicDnaRank<Symbols> rank_;
};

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
    .parameters = {batched_parameter()},
    .run = answer_rank_queries<DnaQueries<4>>,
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
    .parameters = {batched_parameter()},
    .run = answer_rank_queries<DnaQueries<5>>,
});

}  // namespace
}  // namespace bwtlab::harness
