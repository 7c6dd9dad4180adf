#include "harness/tasks/rank.hpp"
#include "rank/sampled_bytes.hpp"

namespace bwtlab::harness {
namespace {

class SampledQueries {
 public:
  explicit SampledQueries(const Job& job) : rank_(job.bwt(), job.composition().counts, 1) {}

  std::size_t width() const { return rank_.alphabet().size(); }
  std::uint64_t size_in_bytes() const {
    struct Counter final : detail::ArrayWriter {
      void put_bytes(Bytes array) override { bytes += array.size(); }
      std::uint64_t bytes = 0;
    } counter;
    rank_.store(counter);
    return counter.bytes;
  }
  void ranks(std::span<const std::uint64_t> rows, std::uint64_t* out) const {
    rank_.ranks(rows, out);
  }

 private:
  detail::SampledBytes rank_;
};

const Registration kSampledEntry({
    .task = "rank",
    .name = "sampled",
    .origin = Origin::tuned,
    .summary = "a byte a row, and all ranks at regular samples: what wavefront uses beyond DNA",
    .time = "O(sigma)",
    .space = "at most 12.3 bits a symbol",
    .parameters = {kBatchedParameter},
    .run = answer_rank_queries<SampledQueries>,
});

}  // namespace
}  // namespace bwtlab::harness
