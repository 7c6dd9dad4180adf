#include "bwtlab/transform/detail/blockwise/ties.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/detail/parallel.hpp"

namespace bwtlab::detail {
namespace {

constexpr std::size_t kSmallGroup = 16;

}  // namespace

Ties::Ties(Block& block, std::span<std::uint64_t> items)
    : names_(block.names()),
      items_(items),
      position_mask_(low_bits(block.low_bits())),
      start_flag_(position_mask_ + 1),
      tied_(items.size() / 64 + 1) {}

void Ties::mark(std::size_t first, std::size_t end) {
  // Key 0 is a terminator's. They are in position order already, and must never be looked past.
  for (; first < end && items_[first] <= position_mask_; ++first)
    names_[items_[first]] = items_[first];
  while (first + 1 < end) {
    const std::size_t count = std::min(end - 1 - first, 64 - first % 64);
    std::uint64_t bits = 0;
    for (std::size_t at = first + count; at-- > first;) {
      bits = 2 * bits + ((items_[at] ^ items_[at + 1]) <= position_mask_ ? 1 : 0);
    }
    tied_[first / 64] |= bits << first % 64;
    any_ |= bits != 0;
    first += count;
  }
}

// The number of items if there is none.
std::size_t Ties::next_bit(std::size_t from, bool value) const {
  const std::uint64_t flip = value ? 0 : ~std::uint64_t{0};
  std::size_t word = from / 64;
  std::uint64_t bits = (tied_[word] ^ flip) & ~low_bits(from % 64);
  while (bits == 0) {
    if (++word == tied_.size()) return items_.size();
    bits = tied_[word] ^ flip;
  }
  return word * 64 + std::countr_zero(bits);
}

// Groups are found some way ahead, so that their items and then their names can be prefetched.
template <class Visit>
void Ties::for_each_group(std::uint64_t depth, Visit&& visit) {
  constexpr std::size_t kAhead = 12;
  std::array<Group, 32> ring{};
  std::size_t found = 0;
  for (std::size_t turn = 0, next = 0; turn < found + 2 * kAhead; ++turn) {
    if (next < items_.size() && (next = next_bit(next, true)) < items_.size()) {
      const std::size_t first = std::exchange(next, next_bit(next, false) + 1);
      ring[found++ % ring.size()] = items_.subspan(first, next - first);
      __builtin_prefetch(&items_[first]);
      __builtin_prefetch(&items_[next - 1]);
    }
    if (turn >= kAhead && turn - kAhead < found) {
      const Group coming = ring[(turn - kAhead) % ring.size()];
      // Most groups have two to four items, and a loop's end would be mispredicted.
      for (const std::size_t at : {0, 1, 2, 3}) {
        __builtin_prefetch(names_ + (coming[std::min(at, coming.size() - 1)] & position_mask_) +
                           depth);
      }
      for (std::size_t at = 4; at < std::min(coming.size(), 2 * kSmallGroup); ++at) {
        __builtin_prefetch(names_ + (coming[at] & position_mask_) + depth);
      }
    }
    if (turn >= 2 * kAhead) visit(ring[(turn - 2 * kAhead) % ring.size()]);
  }
}

// Each item goes straight to its rank, which is counted without branches.
void Ties::sort_small_group(Group group, const std::uint64_t* later_names) const {
  std::array<std::uint64_t, kSmallGroup> items;
  std::array<std::uint64_t, kSmallGroup> names;
  for (std::size_t at = 0; at < group.size(); ++at) {
    items[at] = group[at];
    names[at] = later_names[group[at] & position_mask_];
  }
  std::array<std::uint8_t, kSmallGroup> placed{};
  for (std::size_t at = 0; at < group.size(); ++at) {
    std::size_t smaller = 0;
    for (std::size_t other = 0; other < group.size(); ++other)
      smaller += names[other] < names[at] ? 1 : 0;
    const std::size_t equal = placed[smaller]++;
    group[smaller + equal] = items[at] | start_flag_ * (equal == 0 ? 1 : 0);
  }
}

// Quicksort in three parts. Equal names drop out at once, which keeps all rounds to O(k log k).
void Ties::sort_group(Group group, const std::uint64_t* later_names) {
  const auto name = [&](std::uint64_t item) { return later_names[item & position_mask_]; };
  while (group.size() > kSmallGroup) {
    random_ = random_ * 6364136223846793005 + 1442695040888963407;
    const std::uint64_t pivot = name(group[(random_ >> 32) * group.size() >> 32]);
    const auto partition = [&](Group part, auto goes_first) {
      std::size_t count = 0;
      for (std::uint64_t& item : part) {
        const bool first = goes_first(name(item));
        std::swap(item, part[count]);
        count += first ? 1 : 0;
      }
      return count;
    };
    Group below = group.first(partition(group, [&](std::uint64_t other) { return other < pivot; }));
    Group above = group.subspan(below.size());
    const std::size_t equal = partition(above, [&](std::uint64_t other) { return other == pivot; });
    above.front() |= start_flag_;
    above = above.subspan(equal);
    if (below.size() > above.size()) std::swap(below, above);
    sort_group(below, later_names);
    group = above;
  }
  sort_small_group(group, later_names);
}

void Ties::sort_groups(std::uint64_t depth) {
  const std::uint64_t* const later_names = names_ + depth;
  for_each_group(depth, [&](Group group) {
    if (group.size() > 2) return sort_group(group, later_names);
    const std::uint64_t first = later_names[group[0] & position_mask_];
    const std::uint64_t second = later_names[group[1] & position_mask_];
    const std::uint64_t exchange =
        (group[0] ^ group[1]) & -static_cast<std::uint64_t>(second < first);
    group[0] ^= exchange;
    group[1] = (group[1] ^ exchange) | start_flag_ * (first != second ? 1 : 0);
  });
}

void Ties::rename() {
  bool any = false;
  for_each_group(0, [&](Group group) {
    const std::size_t first = group.data() - items_.data();
    const std::uint64_t name = names_[group[0] & position_mask_];
    group[0] &= ~start_flag_;
    std::uint64_t start = 0;
    for (std::size_t at = 1; at < group.size(); ++at) {
      const std::uint64_t starts = (group[at] & start_flag_) != 0 ? 1 : 0;
      group[at] &= ~start_flag_;
      start += (at - start) & -starts;
      names_[group[at] & position_mask_] = name + start;
      tied_[(first + at - 1) / 64] &= ~(starts << (first + at - 1) % 64);
      any |= starts == 0;
    }
  });
  any_ = any;
}

void break_ties(std::vector<Ties>& shares) {
  const auto on_each = [&](auto&& work) {
    parallel_for(shares.size(), shares.size(), [&](std::uint64_t share, unsigned) {
      if (shares[share].any()) work(shares[share]);
    });
  };
  const auto unfinished = [](const Ties& ties) { return ties.any(); };
  for (std::uint64_t depth = 1; std::any_of(shares.begin(), shares.end(), unfinished); depth *= 2) {
    on_each([&](Ties& ties) { ties.sort_groups(depth); });
    on_each([](Ties& ties) { ties.rename(); });
  }
}

}  // namespace bwtlab::detail
