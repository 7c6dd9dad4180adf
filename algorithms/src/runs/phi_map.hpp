#pragma once

#include <cstdint>
#include <span>

#include "core/packed_array.hpp"

namespace bwtlab::detail {

/// Kärkkäinen, Manzini and Puglisi's Phi, which maps SA[i] to SA[i - 1], with the PLCP. From one
/// text position to the next, Phi rises by 1 and the PLCP falls by 1, except at a key. The keys are
/// the positions of the rows that start a run or hold a terminator.
class PhiMap {
 public:
  /// With a `most_lcp` of 0, no LCP values are stored.
  PhiMap(std::uint64_t n, std::uint64_t keys, std::uint64_t most_lcp);

  static std::uint64_t bytes_for(std::uint64_t n, std::uint64_t keys, std::uint64_t most_lcp);
  std::uint64_t size_in_bytes() const {
    return records_.words().size_bytes() + firsts_.size() * sizeof(firsts_[0]);
  }
  std::uint64_t size() const { return keys_; }

  /// Sets the `index`-th smallest key, counting from 0. Call finish() after the last.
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

  /// Replaces each position p, which is below n, by Phi(p). Unless `lcps` is null, it receives
  /// PLCP[p]. If the keys are wrong, a position may become n or more.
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
  // For each key: its offset in its cell, Phi(key) - key, and key + PLCP[key]. The last two are
  // stored modulo their widths.
  BitVector records_;
  // For each cell of positions, the keys before it.
  Buffer<std::uint32_t> firsts_;
};

}  // namespace bwtlab::detail
