#include "bwtlab/rank/sampled_rank.hpp"

#include "rank/sampled_bytes.hpp"

namespace bwtlab {

SampledRank::SampledRank(const Bwt& bwt)
    : bytes_(std::make_shared<detail::SampledBytes>(bwt, bwt.composition().counts, 1)) {}

unsigned SampledRank::symbols() const { return bytes_->alphabet().size(); }

std::uint64_t SampledRank::size_in_bytes() const {
  struct Counter final : detail::ArrayWriter {
    void put_bytes(Bytes array) override { bytes += array.size(); }
    std::uint64_t bytes = 0;
  } counter;
  bytes_->store(counter);
  return counter.bytes;
}

void SampledRank::ranks(std::span<const std::uint64_t> rows, std::uint64_t* out) const {
  bytes_->ranks(rows, out);
}

}  // namespace bwtlab
