#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "harness/answers/plain_arrays.hpp"

namespace bwtlab::harness {

/// LF by scanning from the nearest earlier rank sample. The samples take a quarter of a byte a row.
class CountedLf {
  static constexpr unsigned kSuperblockShift = 16;

 public:
  /// A suffix's first symbol, and the row of what follows it.
  struct Step {
    int symbol;
    std::uint64_t row;
  };

  explicit CountedLf(const Bwt& bwt)
      : bwt_(bwt), hidden_row_(bwt.terminator_row().value_or(bwt.size())) {
    ByteCounts counts{};
    for (const std::uint8_t byte : bwt_.bytes()) ++counts[byte];
    const Composition& whole = bwt.composition();
    require_transform(counts[whole.terminator] >= whole.strings);
    counts[whole.terminator] -= whole.strings;
    std::vector<std::uint64_t> next;
    for (std::uint64_t byte = 0, first = whole.strings; byte < counts.size();
         first += counts[byte++]) {
      codes_[byte] = next.size();
      first_rows_[byte] = first;
      if (counts[byte] > 0) next.push_back(first);
    }
    symbols_ = next.size();
    spacing_ = std::bit_ceil(std::max<std::uint64_t>(64, 8 * symbols_));
    samples_.reserve((bwt.size() / spacing_ + 1) * symbols_);
    for (std::uint64_t row = 0; row < bwt.size(); ++row) {
      if (row % (1 << kSuperblockShift) == 0)
        superblocks_.insert(superblocks_.end(), next.begin(), next.end());
      for (std::size_t code = 0; (row & (spacing_ - 1)) == 0 && code < symbols_; ++code)
        samples_.push_back(next[code] - superblocks_[superblocks_.size() - symbols_ + code]);
      if (bwt_[row] != Symbols::kTerminator) ++next[codes_[bwt_[row]]];
    }
  }

  int symbol(std::uint64_t row) const { return bwt_[row]; }

  /// For a row that holds no terminator.
  std::uint64_t operator()(std::uint64_t row) const { return lf(bwt_.bytes()[row], row); }

  /// The inverse of LF, by binary search. The step from a terminator has no row.
  Step forward(std::uint64_t row) const {
    const auto above = std::upper_bound(first_rows_.begin(), first_rows_.end(), row);
    if (above == first_rows_.begin()) return {Symbols::kTerminator, 0};
    const auto byte = static_cast<std::uint8_t>(above - first_rows_.begin() - 1);
    std::uint64_t low = 0;
    for (std::uint64_t high = bwt_.size(); high - low > 1;) {
      const std::uint64_t middle = low + (high - low) / 2;
      (lf(byte, middle) <= row ? low : high) = middle;
    }
    return {byte, low};
  }

 private:
  std::uint64_t lf(std::uint8_t byte, std::uint64_t row) const {
    const std::uint8_t* const bytes = bwt_.bytes().data();
    const std::uint64_t first = row & -spacing_;
    std::uint16_t equal =
        first <= hidden_row_ && hidden_row_ < row && bytes[hidden_row_] == byte ? -1 : 0;
    for (std::uint64_t before = first; before < row; ++before)
      equal += bytes[before] == byte ? 1 : 0;
    const std::size_t code = codes_[byte];
    return superblocks_[(row >> kSuperblockShift) * symbols_ + code] +
           samples_[first / spacing_ * symbols_ + code] + equal;
  }

  Symbols bwt_;
  // The row of a single terminator, whose byte may also be a symbol.
  std::uint64_t hidden_row_;
  std::array<std::size_t, 256> codes_{};
  ByteCounts first_rows_{};
  std::size_t symbols_;
  std::uint64_t spacing_;
  std::vector<std::uint64_t> superblocks_;
  std::vector<std::uint16_t> samples_;
};

}  // namespace bwtlab::harness
