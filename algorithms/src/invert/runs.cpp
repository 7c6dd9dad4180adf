#include "invert/runs.hpp"

#include <algorithm>
#include <numeric>

#include "runs/run_walks.hpp"

namespace bwtlab::detail {
namespace {

class WalkedText final : public ByteSource {
 public:
  WalkedText(const RunBwt& bwt, const Options& options)
      : table_(bwt.table()),
        codes_(bwt.composition()),
        threads_(options.thread_count()),
        positions_(piece_positions(*table_, options)),
        in_order_(positions_.size()) {
    std::iota(in_order_.begin(), in_order_.end(), 0);
    std::sort(in_order_.begin(), in_order_.end(), [&](std::uint64_t left, std::uint64_t right) {
      return positions_[left] < positions_[right];
    });
  }

  std::uint64_t size() const override { return table_->rows(); }

  void read(std::uint64_t offset, std::span<std::uint8_t> out) const override {
    if (out.empty()) return;
    // No row stands for the position after the last terminator, so no walk decodes it.
    if (offset + out.size() == size()) out.back() = codes_.bytes[0];
    // A piece decodes the bytes from the previous piece's position up to its own.
    const auto first_beyond = [&](std::uint64_t position) {
      return std::partition_point(in_order_.begin(), in_order_.end() - 1, [&](std::uint64_t piece) {
        return positions_[piece] <= position;
      });
    };
    const std::span pieces(first_beyond(offset), first_beyond(offset + out.size() - 1) + 1);
    const std::uint64_t parts =
        std::clamp<std::uint64_t>(pieces.size() / LfPieces::kLanes, 1, threads_);
    parallel_for(threads_, parts, [&](std::uint64_t part, unsigned) {
      const std::span own(pieces.begin() + part_start(pieces.size(), part, parts),
                          pieces.begin() + part_start(pieces.size(), part + 1, parts));
      read_pieces(*table_, own, positions_.data(), codes_.bytes.data(), offset, out);
    });
  }

 private:
  std::shared_ptr<const RunTable> table_;
  SymbolCodes codes_;
  unsigned threads_;
  Buffer<std::uint64_t> positions_;
  Buffer<std::uint64_t> in_order_;
};

}  // namespace

Text text_of_runs(const RunBwt& bwt, const Options& options) {
  return {std::make_shared<WalkedText>(bwt, options), bwt.composition()};
}

std::uint64_t text_of_runs_bytes(const Composition& whole, std::uint64_t subruns) {
  const LfPieces pieces(whole.size(), whole.strings, RunTable::sample_shift(whole.size(), subruns));
  return (2 * pieces.size() + 6 * pieces.samples()) * sizeof(std::uint64_t);
}

}  // namespace bwtlab::detail
