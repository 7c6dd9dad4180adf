// Radix sorting of 64-bit items. Counters are updated in one loop and items stored in another: in a
// single loop, processors make each counter wait for the address of the item before.
#if defined(BWTLAB_RADIX_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_RADIX_INL
#undef BWTLAB_RADIX_INL
#else
#define BWTLAB_RADIX_INL
#endif

#include "core/bytes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

inline void count_buckets(const std::uint64_t* names, std::uint64_t first, std::uint64_t end,
                          unsigned shift, std::uint32_t* counts) {
#pragma GCC unroll 4
  for (; first < end; ++first) ++counts[names[first] >> shift];
}

/// Stores each name, with its index in its low bits, at its bucket's next slot.
inline void fill_buckets(const std::uint64_t* names, std::uint64_t first, std::uint64_t end,
                         unsigned shift, std::uint32_t* next, std::uint64_t* items) {
  std::array<std::uint32_t, 64> slots;
  for (; first < end; first += slots.size()) {
    const std::size_t count = std::min(slots.size(), end - first);
#pragma GCC unroll 4
    for (std::size_t at = 0; at < count; ++at) {
      slots[at] = next[names[first + at] >> shift]++;
      __builtin_prefetch(items + slots[at] + 4, 1);
    }
#pragma GCC unroll 4
    for (std::size_t at = 0; at < count; ++at) items[slots[at]] = names[first + at] | (first + at);
  }
}

constexpr unsigned kMostDigitBits = 9;

HWY_INLINE void sort_by_digit(const std::uint64_t* from, std::size_t size, unsigned shift,
                              unsigned bits, std::uint16_t* ranks, std::uint64_t* to) {
  const std::uint64_t mask = low_bits(bits);
  std::array<std::uint32_t, 1 << kMostDigitBits> starts;
  std::fill_n(starts.begin(), mask + 1, 0);
#pragma GCC unroll 4
  for (std::size_t at = 0; at < size; ++at) ranks[at] = starts[from[at] >> shift & mask]++;
  std::uint32_t total = 0;
#pragma GCC unroll 8
  for (std::size_t digit = 0; digit <= mask; ++digit) total += std::exchange(starts[digit], total);
  const auto slot_of = [&](std::size_t at) BWTLAB_INLINE_LAMBDA {
    return starts[from[at] >> shift & mask] + ranks[at];
  };
  // Loads may wait for earlier stores here too, so a few items are all read before any is stored.
  constexpr std::size_t kTogether = 4;
  std::size_t at = 0;
  for (; at + kTogether <= size; at += kTogether) {
    std::array<std::pair<std::uint32_t, std::uint64_t>, kTogether> moves;
#pragma GCC unroll 4
    for (std::size_t each = 0; each < kTogether; ++each)
      moves[each] = {slot_of(at + each), from[at + each]};
#pragma GCC unroll 4
    for (const auto& [slot, item] : moves) to[slot] = item;
  }
  for (; at < size; ++at) to[slot_of(at)] = from[at];
}

/// Sorts by the `bits` bits from `shift`. The items agree in all higher bits, and ascend in the
/// lower. `ranks` is as long as `spare`, which is at most 2^16.
inline void sort_bucket(std::span<std::uint64_t> items, unsigned shift, unsigned bits,
                        std::span<std::uint64_t> spare, std::uint16_t* ranks) {
  if (items.size() < 24 || items.size() > spare.size()) {
    if (!std::is_sorted(items.begin(), items.end())) std::sort(items.begin(), items.end());
    return;
  }
  // An even number of passes, so that the result is in `items`.
  for (unsigned pairs = ceil_div(bits, 2 * kMostDigitBits); pairs > 0; --pairs) {
    const unsigned taken = ceil_div(bits, pairs);
    sort_by_digit(items.data(), items.size(), shift, taken / 2, ranks, spare.data());
    sort_by_digit(spare.data(), items.size(), shift + taken / 2, taken - taken / 2, ranks,
                  items.data());
    shift += taken;
    bits -= taken;
  }
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
