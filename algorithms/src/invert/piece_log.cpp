#include "invert/piece_log.hpp"

#include <algorithm>

namespace bwtlab::detail {
namespace {

std::uint64_t most_slabs(const Alphabet& alphabet, unsigned threads) {
  const std::uint64_t lanes =
      std::min<std::uint64_t>(LfPieces(alphabet).size(), threads * LfPieces::kLanes);
  return alphabet.rows() / PieceLog::kSlab + lanes + 1;
}

}  // namespace

PieceLog::PieceLog(const Alphabet& alphabet, std::uint8_t terminator, unsigned threads)
    : size_(alphabet.rows()),
      terminator_(terminator),
      bytes_(most_slabs(alphabet, threads) * kSlab),
      continuations_(most_slabs(alphabet, threads)),
      starts_(LfPieces(alphabet).size()),
      lengths_(starts_.size()),
      threads_(threads) {}

std::uint64_t PieceLog::bytes_for(const Alphabet& alphabet, unsigned threads) {
  constexpr std::uint64_t kWord = sizeof(std::uint64_t);
  return most_slabs(alphabet, threads) * (kSlab + kWord + sizeof(Extent)) +
         LfPieces(alphabet).size() * (2 * kWord + sizeof(Extent));
}

std::uint64_t PieceLog::open(std::uint64_t piece, unsigned thread) {
  std::vector<std::uint64_t>& unused = threads_[thread].unused;
  if (unused.empty()) return starts_[piece] = new_slab_top();
  starts_[piece] = unused.back();
  unused.pop_back();
  return starts_[piece];
}

std::uint64_t PieceLog::continue_below(std::uint64_t bottom) {
  return continuations_[bottom / kSlab] = new_slab_top();
}

void PieceLog::put_in_order(const Chains& chains) {
  extents_.reserve(starts_.size() + slabs_used_);
  std::uint64_t position = size_;
  chains.for_each_backward([&](std::uint64_t piece) {
    std::uint64_t top = starts_[piece];
    for (std::uint64_t left = lengths_[piece]; left > 0; top = continuations_[top / kSlab]) {
      const std::uint64_t count = std::min(left, top % kSlab + 1);
      left -= count;
      extents_.push_back({position -= count, top + 1 - count});
    }
  });
  starts_ = {};
  lengths_ = {};
}

void PieceLog::read(std::uint64_t offset, std::span<std::uint8_t> out) const {
  // No row stands for the position after the last terminator, so it was not decoded.
  if (!out.empty() && offset + out.size() == size_) {
    out.back() = terminator_;
    out = out.first(out.size() - 1);
  }
  std::uint64_t position = offset + 1;
  auto extent = std::partition_point(extents_.begin(), extents_.end(),
                                     [&](const Extent& one) { return one.position > position; });
  for (; !out.empty(); extent -= extent == extents_.begin() ? 0 : 1) {
    const std::uint64_t end = extent == extents_.begin() ? size_ : extent[-1].position;
    const std::uint64_t count = std::min(out.size(), end - position);
    std::copy_n(&bytes_[extent->place + position - extent->position], count, out.data());
    position += count;
    out = out.subspan(count);
  }
}

}  // namespace bwtlab::detail
