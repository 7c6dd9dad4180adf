#include "runs/phi_map.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "bwtlab/core/error.hpp"

namespace bwtlab::detail {
namespace {

// A cell has up to four keys on average. Keys cluster, so most cells still have none.
unsigned cell_shift_for(std::uint64_t n, std::uint64_t keys) { return top_bit(n / keys | 1) + 2; }

}  // namespace

PhiMap::PhiMap(std::uint64_t n, std::uint64_t keys, std::uint64_t most_lcp)
    : keys_(keys),
      cell_shift_(cell_shift_for(n, keys)),
      position_bits_(PackedArray::width_for(n)),
      lcp_bits_(std::bit_width(most_lcp)),
      record_bits_(cell_shift_ + position_bits_ + lcp_bits_),
      records_((keys + 2) * record_bits_),
      firsts_((n >> cell_shift_) + 2) {
  if (keys >> 32 != 0)
    throw Unsupported("an index of runs is for fewer than 2^32 runs and strings");
}

std::uint64_t PhiMap::bytes_for(std::uint64_t n, std::uint64_t keys, std::uint64_t most_lcp) {
  const unsigned shift = cell_shift_for(n, keys);
  return keys * (shift + PackedArray::width_for(n) + std::bit_width(most_lcp)) / 8 +
         (n >> shift) * sizeof(std::uint32_t);
}

void PhiMap::set(std::uint64_t index, std::uint64_t key, std::uint64_t above, std::uint64_t lcp) {
  const BitSetter setter(records_.words().data());
  const std::uint64_t at = index * record_bits_;
  setter.set_bits(at, key & low_bits(cell_shift_));
  setter.set_bits(at + cell_shift_, (above - key) & low_bits(position_bits_));
  setter.set_bits(at + cell_shift_ + position_bits_, (key + lcp) & low_bits(lcp_bits_));
  ++firsts_[(key >> cell_shift_) + 1];
}

void PhiMap::finish() { std::partial_sum(firsts_.begin(), firsts_.end(), firsts_.begin()); }

void PhiMap::step(std::span<std::uint64_t> positions, std::uint64_t* lcps) const {
  constexpr std::size_t kGroup = 256;
  for (std::size_t first = 0; first < positions.size(); first += kGroup) {
    const std::span group = positions.subspan(first, std::min(kGroup, positions.size() - first));
    for (const std::uint64_t position : group) {
      const std::uint64_t next = firsts_[position >> cell_shift_];
      // From the last key before the cell to the first within it.
      const std::uint8_t* const record = records_.bytes().data() + next * record_bits_ / 8;
      __builtin_prefetch(record - (next > 0 ? record_bits_ / 8 : 0));
      __builtin_prefetch(record + sizeof(std::uint64_t));
    }
    // Short loops let the processor work on several positions at once.
    std::array<std::uint64_t, kGroup> indexes;
    for (std::size_t at = 0; at < group.size(); ++at) {
      const std::uint64_t low = group[at] & low_bits(cell_shift_);
      // Finds the predecessor key. Most cells have at most one key.
      std::uint64_t next = firsts_[group[at] >> cell_shift_];
      std::uint64_t left = firsts_[(group[at] >> cell_shift_) + 1] - next;
      for (; left > 1; left -= left / 2)
        next += left / 2 & -std::uint64_t{low_key(next + left / 2) <= low};
      indexes[at] = next + (left & (low_key(next) <= low ? 1 : 0)) - 1;
    }
    for (std::size_t at = 0; lcps != nullptr && at < group.size(); ++at) {
      const std::uint64_t reach =
          records_.from(indexes[at] * record_bits_ + cell_shift_ + position_bits_);
      lcps[first + at] = (reach - group[at]) & low_bits(lcp_bits_);
    }
    for (std::size_t at = 0; at < group.size(); ++at) {
      group[at] = above(indexes[at], group[at]);
      __builtin_prefetch(firsts_.data() + (group[at] >> cell_shift_));
    }
  }
}

}  // namespace bwtlab::detail
