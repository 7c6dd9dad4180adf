#include "bwt/blockwise/ties.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <utility>

#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/parallel.hpp"

#include "bwt/blockwise/prefix_order-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

using Group = std::span<std::uint64_t>;

// Suffixes that share `depth` symbols sort by the names `depth` positions later.
struct NameOrder {
  static constexpr bool kHasExact = false;
  const std::uint64_t* later_names;

  static bool is_exact(std::uint64_t) { return false; }
  HWY_INLINE void prefetch(std::uint64_t position) const {
    __builtin_prefetch(later_names + position);
  }
  HWY_INLINE int operator()(std::uint64_t left, std::uint64_t right) const {
    return (later_names[left] > later_names[right] ? 1 : 0) -
           (later_names[left] < later_names[right] ? 1 : 0);
  }
};

// Sorts a group, and sets `start_flag` in each item that differs from the one before.
template <class Order>
struct GroupSorter {
  static constexpr std::size_t kSmall = 6;
  static constexpr std::size_t kLarge = 32;

  Order order;
  std::uint64_t position_mask;
  std::uint64_t start_flag = position_mask + 1;
  std::uint64_t random = 1;

  HWY_INLINE int compare(std::uint64_t left, std::uint64_t right) const {
    return order(left & position_mask, right & position_mask);
  }

  HWY_INLINE void sort(Group group) {
    if (HWY_UNLIKELY(group.size() > kLarge) && mark_if_ascending(group)) return;
    if (group.size() > 2) return Order::kHasExact ? sort_around_exact(group) : sort_larger(group);
    const int sign = compare(group[0], group[1]);
    const std::uint64_t exchange = (group[0] ^ group[1]) & -static_cast<std::uint64_t>(sign > 0);
    group[0] ^= exchange;
    group[1] = (group[1] ^ exchange) | (start_flag & -static_cast<std::uint64_t>(sign != 0));
  }

  // Equal short strings make large groups, which come in the order of their terminators.
  bool mark_if_ascending(Group group) const {
    for (std::size_t at = 1; at < group.size(); ++at) {
      if (compare(group[at - 1], group[at]) >= 0) return false;
    }
    for (std::uint64_t& item : group) item |= start_flag;
    return true;
  }

  HWY_INLINE std::size_t random_below(std::size_t count) {
    random = random * 6364136223846793005 + 1442695040888963407;
    return (random >> 32) * count >> 32;
  }

  // Returns the items below the pivot and those above it. The equal ones, between, are done.
  HWY_INLINE std::pair<Group, Group> partition(Group group, std::uint64_t pivot) const {
    std::size_t smaller = 0;
    std::size_t not_larger = 0;
    for (std::size_t at = 0; at < group.size(); ++at) {
      order.prefetch(group[std::min(at + 16, group.size() - 1)] & position_mask);
      // Two exchanges for every item cost less than a branch that cannot be predicted.
      const std::uint64_t item = group[at];
      const int sign = compare(item, pivot);
      group[at] = group[not_larger];
      const std::size_t to =
          not_larger - ((not_larger - smaller) & -static_cast<std::size_t>(sign < 0));
      group[not_larger] = group[to];
      group[to] = item;
      smaller += sign < 0 ? 1 : 0;
      not_larger += sign <= 0 ? 1 : 0;
    }
    group[smaller] |= start_flag;
    return {group.first(smaller), group.subspan(not_larger)};
  }

  // An exact item can sort between two items that tie with each other. So the exact items are used
  // as pivots first, after which the order is consistent.
  void sort_around_exact(Group group) {
    std::size_t seen = 0;
    std::uint64_t pivot = 0;
    for (const std::uint64_t item : group) {
      order.prefetch(item & position_mask);
      if (HWY_UNLIKELY(order.is_exact(item & position_mask)) && random_below(++seen) == 0)
        pivot = item;
    }
    if (seen == 0) return sort_larger(group);
    const auto [below, above] = partition(group, pivot);
    sort_around_exact(below);
    sort_around_exact(above);
  }

  // Three-way quicksort. Equal items drop out at once, which keeps all rounds to O(k log k).
  void sort_larger(Group group) {
    while (group.size() > kSmall) {
      auto [shorter, longer] = partition(group, group[random_below(group.size())]);
      if (shorter.size() > longer.size()) std::swap(shorter, longer);
      sort_larger(shorter);
      group = longer;
    }
    sort_small(group);
  }

  // Each item goes straight to its rank, which is counted without branches.
  HWY_INLINE void sort_small(Group group) const {
    std::array<std::uint64_t, kSmall> items;
    std::array<std::uint32_t, kSmall> smaller{};
    std::array<std::uint32_t, kSmall> equal{};
    for (std::size_t at = 0; at < group.size(); ++at) {
      items[at] = group[at];
      for (std::size_t other = 0; other < at; ++other) {
        const int sign = compare(items[other], items[at]);
        smaller[at] += sign < 0 ? 1 : 0;
        smaller[other] += sign > 0 ? 1 : 0;
        equal[at] += sign == 0 ? 1 : 0;
      }
    }
    for (std::size_t at = 0; at < group.size(); ++at) {
      group[smaller[at] + equal[at]] =
          items[at] | (start_flag & -static_cast<std::uint64_t>(equal[at] == 0));
    }
  }
};

// The first item from `from` whose bit in `tied` is `value`, or the number of items.
HWY_INLINE std::size_t next_bit(const Ties& ties, std::size_t from, bool value) {
  const std::uint64_t flip = value ? 0 : ~std::uint64_t{0};
  std::size_t word = from / 64;
  std::uint64_t bits = (ties.tied[word] ^ flip) & ~low_bits(from % 64);
  while (bits == 0) {
    if (++word == ties.tied.size()) return ties.items.size();
    bits = ties.tied[word] ^ flip;
  }
  return word * 64 + lowest_bit(bits);
}

// Takes a few dozen groups at a time, to prefetch their items and then the text or names that those
// point to.
template <class Prefetch, class Visit>
HWY_INLINE void for_each_group(const Ties& ties, Prefetch&& prefetch, Visit&& visit) {
  std::array<Group, 48> groups;
  for (std::size_t next = next_bit(ties, 0, true); next < ties.items.size();) {
    std::size_t count = 0;
    for (; count < groups.size() && next < ties.items.size(); ++count) {
      const std::size_t last = next_bit(ties, next, false);
      groups[count] = ties.items.subspan(next, last + 1 - next);
      __builtin_prefetch(&ties.items[next], 1);
      next = next_bit(ties, last, true);
    }
    for (const Group group : std::span(groups.data(), count)) {
      prefetch(group[0]);
      prefetch(group[1]);
      prefetch(group.back());
    }
    for (const Group group : std::span(groups.data(), count)) visit(group);
  }
}

HWY_INLINE void set_name(std::uint64_t& name, std::uint64_t value) {
  std::atomic_ref(name).store(value, std::memory_order_relaxed);
}

// Gives each new group its name: that of the old one, plus the items before it.
HWY_INLINE void rename_group(Ties& ties, Group group, std::uint64_t position_mask,
                             bool first_round) {
  std::uint64_t* const names = ties.block->names();
  std::uint64_t* const tied = ties.tied.data();
  const std::uint64_t start_flag = position_mask + 1;
  const std::size_t first = group.data() - ties.items.data();
  group[0] &= ~start_flag;
  const std::uint64_t name =
      first_round ? group[0] & ~position_mask : names[group[0] & position_mask];
  std::uint64_t start = 0;
  std::uint64_t starts = 0;
  for (std::size_t at = 1; at < group.size(); ++at) {
    const std::uint64_t starts_here = (group[at] & start_flag) != 0 ? 1 : 0;
    group[at] &= ~start_flag;
    start += (at - start) & -starts_here;
    starts += starts_here;
    set_name(names[group[at] & position_mask], name + start);
    tied[(first + at - 1) / 64] &= ~(starts_here << (first + at - 1) % 64);
  }
  ties.any |= starts + 1 < group.size();
}

// With `rename`, each group is renamed as soon as it is sorted. That is unsafe while other threads
// sort by names, as they would see a mix of old and new ones.
template <class Order>
HWY_INLINE void sort_groups_by(const Order order, Ties& ties, bool rename) {
  GroupSorter<Order> sorter{order, low_bits(ties.block->low_bits())};
  const std::uint64_t position_mask = sorter.position_mask;
  const std::uint64_t* const names = ties.block->names();
  ties.any = !rename;
  const auto prefetch = [&](std::uint64_t item) BWTLAB_INLINE_LAMBDA {
    order.prefetch(item & position_mask);
    if (rename) __builtin_prefetch(names + (item & position_mask), 1);
  };
  for_each_group(ties, prefetch, [&](Group group) BWTLAB_INLINE_LAMBDA {
    sorter.sort(group);
    if (rename) rename_group(ties, group, position_mask, std::is_same_v<Order, PrefixOrder>);
  });
}

void sort_by_prefix(Ties& ties) { sort_groups_by(PrefixOrder(*ties.block), ties, true); }

void sort_groups(Ties& ties, std::uint64_t depth, bool rename) {
  sort_groups_by(NameOrder{ties.block->names() + depth}, ties, rename);
}

void rename_groups(Ties& ties) {
  const std::uint64_t position_mask = low_bits(ties.block->low_bits());
  const std::uint64_t* const names = ties.block->names();
  ties.any = false;
  for_each_group(
      ties,
      [&](std::uint64_t item)
          BWTLAB_INLINE_LAMBDA { __builtin_prefetch(names + (item & position_mask), 1); },
      [&](Group group) BWTLAB_INLINE_LAMBDA { rename_group(ties, group, position_mask, false); });
}

bool break_all(std::vector<Ties>& shares, std::uint64_t most_work, unsigned threads) {
  const auto on_each = [&](const std::function<void(Ties&)>& work) HWY_ATTR {
    parallel_for(threads, shares.size(), [&](std::uint64_t share, unsigned) HWY_ATTR {
      if (shares[share].any) work(shares[share]);
    });
  };
  for (std::uint64_t depth = PrefixOrder::kDepth, work = 0;; depth *= 2) {
    const auto busy =
        std::count_if(shares.begin(), shares.end(), [](const Ties& ties) { return ties.any; });
    if (busy == 0) return true;
    for (const Ties& ties : shares) {
      for (std::size_t word = 0; ties.any && word < ties.tied.size(); ++word)
        work += count_ones(ties.tied[word]);
    }
    if (work > most_work) return false;
    const bool alone = busy == 1 || threads == 1;
    on_each([&](Ties& ties) HWY_ATTR { sort_groups(ties, depth, alone); });
    if (!alone) on_each(rename_groups);
  }
}

void mark(Ties& ties, std::size_t first, std::size_t end) {
  const std::uint64_t* const items = ties.items.data();
  const unsigned shift = ties.block->low_bits();
  // Terminators are in position order already, and comparisons must not go past them.
  for (; first < end && items[first] >> (shift + 1) <= ties.block->last_terminator_key(); ++first)
    set_name(ties.block->names()[items[first] & low_bits(shift)], items[first]);
  const hn::CappedTag<std::uint64_t, 8> tag;
  while (first + 1 < end) {
    const std::size_t count = std::min(end - 1 - first, 64 - first % 64);
    std::uint64_t bits = 0;
    std::size_t at = 0;
    for (; at + hn::Lanes(tag) <= count; at += hn::Lanes(tag)) {
      const auto differences =
          hn::LoadU(tag, items + first + at) ^ hn::LoadU(tag, items + first + at + 1);
      bits |= mask_bits(tag, hn::ShiftRightSame(differences, shift) == hn::Zero(tag)) << at;
    }
    for (; at < count; ++at)
      bits |= std::uint64_t{(items[first + at] ^ items[first + at + 1]) >> shift == 0} << at;
    ties.tied[first / 64] |= bits << first % 64;
    ties.any |= bits != 0;
    first += count;
  }
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {

void mark_ties(Ties& ties, std::size_t first, std::size_t end) {
  BWTLAB_DISPATCH(mark)(ties, first, end);
}

void break_short_ties(Ties& ties) {
  if (ties.any) BWTLAB_DISPATCH(sort_by_prefix)(ties);
}

bool break_ties(std::vector<Ties>& shares, std::uint64_t most_work, unsigned threads) {
  return BWTLAB_DISPATCH(break_all)(shares, most_work, threads);
}

}  // namespace bwtlab::detail
#endif
