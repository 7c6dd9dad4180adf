#include "harness/tasks/rank.hpp"

namespace bwtlab::harness {

namespace {

// As much memory as the blocks of `dna`, in the same kind of pages, and the same lookahead.
class Words {
 public:
  explicit Words(const Job& job)
      : array_(job.bwt().size() / kRowsPerWord + 1, sizeof(std::uint64_t)),
        words_(reinterpret_cast<std::uint64_t*>(array_.bytes().data()), array_.size()) {
    for (std::uint64_t at = 0; at < words_.size(); ++at) words_[at] = word_at(at);
  }

  static constexpr std::size_t width() { return 1; }
  std::uint64_t size_in_bytes() const { return words_.size_bytes(); }

  void ranks(std::span<const std::uint64_t> rows, std::uint64_t* out) const {
    constexpr std::size_t kLookahead = 32;
    for (std::size_t at = 0; at < rows.size(); ++at) {
      if (at + kLookahead < rows.size())
        __builtin_prefetch(&words_[rows[at + kLookahead] / kRowsPerWord]);
      out[at] = words_[rows[at] / kRowsPerWord];
    }
  }

 private:
  IntArray array_;
  std::span<std::uint64_t> words_;
};

const Registration kRead({
    .task = "random-read",
    .name = "plain",
    .origin = Origin::baseline,
    .is_default = true,
    .summary = "one load from an array",
    .time = "O(1), with one cache miss",
    .space = "4 bits a symbol",
    .parameters = {batched_parameter()},
    .run = answer_rank_queries<Words>,
});

}  // namespace

}  // namespace bwtlab::harness
