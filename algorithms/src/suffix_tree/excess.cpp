#include "suffix_tree/excess.hpp"

#include <limits>

#include "index/index_data.hpp"

namespace bwtlab::detail {

ExcessMinima::ExcessMinima(const BitVector& bits) : levels_(1) {
  constexpr std::int64_t kNone = std::numeric_limits<std::int64_t>::max();
  const std::span<const std::uint8_t> bytes = bits.bytes();
  if (bits.size() < 2 || !bits[0]) throw_inconsistent_index();
  std::int64_t excess = 0;
  for (std::uint64_t byte = 0; byte < bytes.size();) {
    std::array<std::int64_t, kFanOut> group{};
    group.fill(kNone);
    for (std::size_t block = 0; block < kFanOut && byte < bytes.size(); ++block) {
      for (const std::uint64_t end = std::min(bytes.size(), byte + kBlock / 8); byte < end;
           ++byte) {
        const ByteExcess& step = kForwardExcess[bytes[byte]];
        // Only the root's own parentheses, in the first and the last byte, touch the excess 0.
        if (const std::int64_t low = excess + step.least; low <= 0) {
          for (std::uint64_t at = 8 * byte, running = excess;
               at < std::min(bits.size(), 8 * byte + 8); ++at) {
            running += bits[at] ? 1 : -1;
            if ((running == 0) != (at + 1 == bits.size())) throw_inconsistent_index();
          }
        }
        group[block] = std::min(group[block], excess + step.least);
        excess += step.change;
      }
    }
    const std::int64_t low = levels_[0].emplace_back(*std::min_element(group.begin(), group.end()));
    for (const std::int64_t own : group) above_group_.push_back(own == kNone ? 0 : own - low);
  }
  if (excess != -static_cast<std::int64_t>(-bits.size() % 8)) throw_inconsistent_index();

  while (levels_.back().size() > kFanOut) {
    std::vector<std::int64_t> above(ceil_div(levels_.back().size(), kFanOut), kNone);
    for (std::uint64_t index = 0; const std::int64_t low : levels_.back()) {
      std::int64_t& own = above[index++ / kFanOut];
      own = std::min(own, low);
    }
    levels_.push_back(std::move(above));
  }
}

std::uint64_t ExcessMinima::next_reaching(std::uint64_t block, std::int64_t excess) const {
  std::size_t level = 0;
  std::uint64_t index = block + 1;
  while (at(level, index) > excess) {
    for (++index; index % kFanOut == 0 && level < levels_.size(); ++level) index /= kFanOut;
  }
  for (; level > 0; --level) {
    for (index *= kFanOut; at(level - 1, index) > excess;) ++index;
  }
  return index;
}

std::uint64_t ExcessMinima::previous_reaching(std::uint64_t block, std::int64_t excess) const {
  std::size_t level = 0;
  std::uint64_t end = block;
  while (at(level, end - 1) > excess) {
    for (--end; end % kFanOut == 0 && level < levels_.size(); ++level) end /= kFanOut;
  }
  for (; level > 0; --level) {
    for (end *= kFanOut; at(level - 1, end - 1) > excess;) --end;
  }
  return end - 1;
}

std::int64_t ExcessMinima::least(std::uint64_t begin, std::uint64_t end, std::int64_t bound) const {
  for (std::size_t level = 0; begin < end; ++level, begin /= kFanOut, end /= kFanOut) {
    const bool top = level == levels_.size();
    while (begin < end && (top || begin % kFanOut != 0))
      bound = std::min(bound, at(level, begin++));
    while (begin < end && end % kFanOut != 0) bound = std::min(bound, at(level, --end));
  }
  return bound;
}

std::uint64_t ExcessMinima::size_in_bytes() const {
  std::uint64_t bytes = above_group_.size() * sizeof(std::uint16_t);
  for (const std::vector<std::int64_t>& level : levels_)
    bytes += level.size() * sizeof(std::int64_t);
  return bytes;
}

}  // namespace bwtlab::detail
