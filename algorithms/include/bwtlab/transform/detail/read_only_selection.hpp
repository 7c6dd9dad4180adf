// Selection in read-only memory. `take(cells, skipped, rank)` gives the index of the cell that a
// stable sort would put at `rank`, leaving out cells[skipped]. The caller must remove the selected
// symbol before the next call.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <random>
#include <span>

#include "bwtlab/core/work.hpp"

namespace bwtlab::detail {

/// The cells from `first` to before `end` that can still be the answer: in the stable order they
/// lie strictly between the cells `low` and `high`. `skipped` also stands for no bound.
template <class Symbol>
struct Candidates {
  std::span<Symbol> cells;
  std::size_t skipped;
  std::size_t first = 0;
  std::size_t end = cells.size();
  std::size_t low = skipped;
  std::size_t high = skipped;

  bool before(std::size_t left, std::size_t right) const {
    return left < right ? !(cells[right] < cells[left]) : cells[left] < cells[right];
  }
  bool holds(std::size_t at) const {
    return at != skipped && at != low && at != high && (low == skipped || before(low, at)) &&
           (high == skipped || before(at, high));
  }
  std::size_t count() const {
    std::size_t found = 0;
    for (std::size_t at = first; at < end; ++at) found += holds(at) ? 1 : 0;
    counted_work.reads += end - first;
    return found;
  }
  /// The candidate that has `passed` candidates to its left.
  std::size_t after(std::size_t passed) const {
    std::size_t at = first;
    while (!holds(at) || passed-- > 0) ++at;
    counted_work.reads += at + 1 - first;
    return at;
  }
};

/// Selects the candidate of that rank among all `count`. Each `pivot(candidates, count)` that is
/// not the answer becomes a bound.
template <class Symbol, class Pivot>
std::size_t narrow_down(Candidates<Symbol> candidates, std::size_t count, std::size_t rank,
                        const Pivot& pivot) {
  while (true) {
    Candidates<Symbol> lower = candidates;
    lower.high = pivot(candidates, count);
    const std::size_t smaller = lower.count();
    if (smaller == rank) return lower.high;
    if (rank < smaller) {
      candidates = lower;
      count = smaller;
    } else {
      candidates.low = lower.high;
      rank -= smaller + 1;
      count -= smaller + 1;
    }
  }
}

/// By random pivots: O(n log n) expected comparisons in O(1) cells.
class RandomSelection {
 public:
  template <class Symbol>
  std::size_t take(std::span<Symbol> cells, std::size_t skipped, std::size_t rank) {
    return narrow_down(Candidates<Symbol>{cells, skipped}, cells.size() - 1, rank,
                       [&](const auto& candidates, std::size_t count) {
                         return candidates.after(random_() % count);
                       });
  }

 private:
  std::minstd_rand random_;
};

/// Munro and Raman, "Selection from read-only memory and sorting with minimum data movement", 1996,
/// doi:10.1016/0304-3975(95)00225-1. At level s the cells are cut into b = n^(1/(s + 1)) blocks.
/// The pivot is the median of the block with the most candidates, found at level s - 1. It removes
/// 1/2b of them or more, so O(b log n) pivots are enough on any input.
struct DeterministicSelection {
  unsigned levels;

  template <class Symbol>
  std::size_t take(std::span<Symbol> cells, std::size_t skipped, std::size_t rank) const {
    return select(Candidates<Symbol>{cells, skipped}, cells.size() - 1, rank, levels);
  }

  template <class Symbol>
  static std::size_t select(const Candidates<Symbol>& all, std::size_t total, std::size_t rank,
                            unsigned level) {
    const auto length = static_cast<std::size_t>(
        std::pow(static_cast<double>(all.end - all.first), level / (level + 1.0)));
    return narrow_down(all, total, rank, [&](const Candidates<Symbol>& candidates, std::size_t) {
      if (length <= 1) return candidates.after(0);
      Candidates<Symbol> fullest = candidates;
      std::size_t most = 0;
      for (Candidates<Symbol> block = candidates; block.first < all.end; block.first += length) {
        block.end = std::min(all.end, block.first + length);
        if (const std::size_t count = block.count(); count > most) {
          most = count;
          fullest = block;
        }
      }
      return select(fullest, most, most / 2, level - 1);
    });
  }
};

/// For bytes, a counter for each value: one scan a call.
class CountingSelection {
 public:
  CountingSelection(std::span<const std::uint8_t> cells, std::size_t skipped) {
    for (const std::uint8_t byte : cells) ++counts_[byte];
    --counts_[cells[skipped]];
    counted_work.reads += cells.size();
  }

  std::size_t take(std::span<const std::uint8_t> cells, std::size_t skipped, std::size_t rank) {
    unsigned byte = 0;
    while (rank >= counts_[byte]) rank -= counts_[byte++];
    --counts_[byte];
    std::size_t at = 0;
    for (std::size_t seen = 0; seen <= rank; ++at)
      seen += cells[at] == byte && at != skipped ? 1 : 0;
    counted_work.reads += byte + 1 + at;
    return at - 1;
  }

 private:
  std::array<std::size_t, 256> counts_{};
};

}  // namespace bwtlab::detail
