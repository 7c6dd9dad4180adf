#include "rank/any_rank.hpp"

namespace bwtlab::detail {
namespace {

class RankedRows final : public ByteSource {
 public:
  RankedRows(std::shared_ptr<const AnyRank> rank, std::uint8_t terminator)
      : rank_(std::move(rank)), terminator_(terminator) {}

  std::uint64_t size() const override { return alphabet_of(*rank_).rows(); }
  void read(std::uint64_t offset, std::span<std::uint8_t> out) const override {
    std::visit([&](const auto& rank) { rank.read(offset, out, terminator_); }, *rank_);
  }

 private:
  std::shared_ptr<const AnyRank> rank_;
  std::uint8_t terminator_;
};

}  // namespace

Bwt bwt_in_rank(std::shared_ptr<const AnyRank> rank, const Composition& whole,
                std::optional<std::uint64_t> terminator_row) {
  return {std::make_shared<RankedRows>(std::move(rank), whole.terminator), whole, Trust::verified,
          terminator_row};
}

}  // namespace bwtlab::detail
