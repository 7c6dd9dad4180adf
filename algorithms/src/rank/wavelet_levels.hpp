#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "bwtlab/core/error.hpp"
#include "bwtlab/core/strings.hpp"
#include "rank/ranked_bits.hpp"

namespace bwtlab::detail {

/// The wavelet matrix of Claude, Navarro and Ordóñez, on symbols from 0, the terminator.
///
/// Level l holds bit l of each symbol, in the order of a stable sort by the lower bits. Starting
/// from the lowest bit makes the order below the last level that of the symbols themselves, so a
/// row that is followed down arrives at its LF value, and no table of first rows is needed.
class WaveletLevels {
 public:
  using Read = std::function<void(std::uint64_t first, std::span<std::uint64_t> out)>;

  /// Packs the `size` symbols, none above `largest`, and rearranges them with `size` more bits.
  WaveletLevels(std::uint64_t size, std::uint64_t largest, const Read& read);
  /// Numbers from 1 the bytes that have a count in `coded`, which include the BWT's symbols.
  WaveletLevels(const Bwt& bwt, const ByteCounts& coded);

  std::uint64_t size() const { return levels_.front().bits().size(); }
  std::uint64_t largest() const { return largest_; }
  std::uint64_t strings() const { return strings_; }
  /// There is at least one.
  std::span<const RankedBits> levels() const { return levels_; }

 private:
  std::uint64_t largest_;
  std::uint64_t strings_ = 0;
  std::vector<RankedBits> levels_;
};

[[noreturn]] inline void throw_numbered_differently() {
  throw InvalidArgument(
      "the matrices number their symbols differently: build each with its partner");
}

}  // namespace bwtlab::detail
