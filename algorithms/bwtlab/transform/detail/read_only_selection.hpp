// Selection that moves nothing. `take(cells, skipped, rank)` gives the index of the cell that a
// stable sort would put at `rank`, leaving out cells[skipped]. That cell is gone by the next call.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <random>
#include <span>

namespace bwtlab::detail {

/// Narrows a pair of bounds by random pivots: O(n log n) expected comparisons in O(1) cells.
template <class Symbol>
class ComparingSelection {
 public:
  ComparingSelection(std::span<const Symbol>, std::size_t) {}

  std::size_t take(std::span<const Symbol> cells, std::size_t skipped, std::size_t rank) {
    const auto before = [&](std::size_t left, std::size_t right) {
      return left < right ? !(cells[right] < cells[left]) : cells[left] < cells[right];
    };
    // The answer lies strictly between these cells; `skipped` stands for no bound.
    std::size_t low = skipped;
    std::size_t high = skipped;
    const auto is_candidate = [&](std::size_t at) {
      return at != skipped && at != low && at != high && (low == skipped || before(low, at)) &&
             (high == skipped || before(at, high));
    };
    for (std::size_t candidates = cells.size() - 1;;) {
      std::size_t pivot = 0;
      for (std::size_t passed = random_() % candidates; !is_candidate(pivot) || passed-- > 0;)
        ++pivot;
      std::size_t smaller = 0;
      for (std::size_t at = 0; at < cells.size(); ++at) {
        smaller += at != pivot && is_candidate(at) && before(at, pivot) ? 1 : 0;
      }
      if (smaller == rank) return pivot;
      if (rank < smaller) {
        high = pivot;
        candidates = smaller;
      } else {
        low = pivot;
        rank -= smaller + 1;
        candidates -= smaller + 1;
      }
    }
  }

 private:
  std::minstd_rand random_;
};

/// For bytes, a counter for each value: one scan a call.
class CountingSelection {
 public:
  CountingSelection(std::span<const std::uint8_t> cells, std::size_t skipped) {
    for (const std::uint8_t byte : cells) ++counts_[byte];
    --counts_[cells[skipped]];
  }

  std::size_t take(std::span<const std::uint8_t> cells, std::size_t skipped, std::size_t rank) {
    unsigned byte = 0;
    while (rank >= counts_[byte]) rank -= counts_[byte++];
    --counts_[byte];
    std::size_t at = 0;
    for (std::size_t seen = 0; seen <= rank; ++at)
      seen += cells[at] == byte && at != skipped ? 1 : 0;
    return at - 1;
  }

 private:
  std::array<std::size_t, 256> counts_{};
};

}  // namespace bwtlab::detail
