#pragma once

#include <cstdint>
#include <span>

#include "core/packed_array.hpp"

namespace bwtlab::detail {

/// Kärkkäinen, Manzini and Puglisi's Phi: from the position of a row's suffix to that of the row
/// above. It rises by 1 with the position, and the LCP value falls by 1, until the next key. The
/// keys are the positions of the rows that head a run or hold a terminator.
class PhiMap {
 public:
  /// With a `most_lcp` of 0 it holds no LCP values.
  PhiMap(std::uint64_t n, std::uint64_t keys, std::uint64_t most_lcp);

  static std::uint64_t bytes_for(std::uint64_t n, std::uint64_t keys, std::uint64_t most_lcp);
  std::uint64_t size_in_bytes() const {
    return records_.words().size_bytes() + firsts_.size() * sizeof(firsts_[0]);
  }
  std::uint64_t size() const { return keys_; }

  /// Sets the key that is `index`-th from the lowest, which is 0. Call finish() after the last.
  void set(std::uint64_t index, std::uint64_t key, std::uint64_t above, std::uint64_t lcp);
  void finish();

  /// Calls `visit(key, above)` in the order of the keys.
  template <class Visit>
  void for_each_key(Visit&& visit) const {
    for (std::uint64_t cell = 0, index = 0; index < keys_; ++cell) {
      for (; index < firsts_[cell + 1]; ++index) {
        const std::uint64_t key = cell << cell_shift_ | low_key(index);
        visit(key, above(index, key));
      }
    }
  }

  /// Moves each position, which is below n, to that of the row above. `lcps` takes the LCP values
  /// of the rows that they leave, unless it is null. If the keys are wrong, a position may
  /// become n or more.
  void step(std::span<std::uint64_t> positions, std::uint64_t* lcps) const;

 private:
  std::uint64_t low_key(std::uint64_t index) const {
    return records_.from(index * record_bits_) & low_bits(cell_shift_);
  }
  std::uint64_t above(std::uint64_t index, std::uint64_t position) const {
    return (records_.from(index * record_bits_ + cell_shift_) + position) &
           low_bits(position_bits_);
  }

  std::uint64_t keys_;
  unsigned cell_shift_;
  unsigned position_bits_;
  unsigned lcp_bits_;
  unsigned record_bits_;
  // For each key: its place in its cell, what Phi adds, and the key plus its LCP value. The last
  // two are kept modulo their widths.
  BitVector records_;
  // For each cell of positions, the keys before it.
  Buffer<std::uint32_t> firsts_;
};

}  // namespace bwtlab::detail
