#include "bwtlab/transform/detail/segment_ranks.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "bwtlab/core/detail/bits.hpp"

namespace bwtlab::detail {
namespace {

// Shorter segments would cost more to count than they save in scanning.
std::uint64_t least_length(unsigned symbols) { return std::max(64U, symbols); }

}  // namespace

std::uint64_t SegmentRanks::bytes_for(std::uint64_t size, unsigned symbols, std::uint64_t k) {
  return (std::min(k, size / least_length(symbols)) + 1) * symbols * sizeof(std::uint64_t);
}

SegmentRanks::SegmentRanks(Bytes z, std::vector<std::uint8_t> symbols, std::uint64_t k)
    : z_(z),
      symbols_(std::move(symbols)),
      length_(std::max(ceil_div(z.size(), k), least_length(symbols_.size()))),
      segments_(z.size() / length_ + 1),
      before_(segments_ * symbols_.size()) {
  // Two tables, so that in a run of one symbol a count need not wait for the one before.
  std::array<ByteCounts, 2> counts{};
  std::uint64_t* sample = before_.data();
  for (std::uint64_t first = 0; first <= z.size(); first += length_) {
    for (const std::uint8_t byte : symbols_) *sample++ = counts[0][byte] + counts[1][byte];
    const std::uint64_t end = std::min(z.size(), first + length_);
    for (std::uint64_t at = first; at < end; ++at) ++counts[at % 2][z[at]];
  }
  for (unsigned byte = 0; byte < 256; ++byte) counts[0][byte] += counts[1][byte];
  std::exclusive_scan(counts[0].begin(), counts[0].end(), counts[1].begin(), std::uint64_t{0});
  for (const std::uint8_t byte : symbols_) smaller_.push_back(counts[1][byte]);
}

std::uint64_t SegmentRanks::rank(unsigned symbol, std::uint64_t place) const {
  const std::uint64_t segment = place / length_;
  return before_[segment * symbols_.size() + symbol] +
         std::count(z_.begin() + segment * length_, z_.begin() + place, symbols_[symbol]);
}

std::uint64_t SegmentRanks::select(unsigned symbol, std::uint64_t rank) const {
  const auto before = [&](std::uint64_t segment) {
    return before_[segment * symbols_.size() + symbol];
  };
  std::uint64_t segment = 0;
  for (std::uint64_t candidates = segments_; candidates > 1; candidates -= candidates / 2) {
    segment += before(segment + candidates / 2) <= rank ? candidates / 2 : 0;
  }
  std::uint64_t place = segment * length_;
  for (std::uint64_t seen = before(segment); seen <= rank; ++place) {
    seen += z_[place] == symbols_[symbol] ? 1 : 0;
  }
  return place - 1;
}

}  // namespace bwtlab::detail
