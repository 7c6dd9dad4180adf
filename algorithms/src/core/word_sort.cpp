#include "core/word_sort.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace bwtlab::detail {
namespace {

std::uint64_t key_of(std::uint64_t word) { return word; }
std::uint64_t key_of(const KeyedWord& item) { return item.key; }

template <class Item>
void sort_by_insertion(std::span<Item> items) {
  for (std::size_t end = 1; end < items.size(); ++end) {
    const Item item = items[end];
    std::size_t at = end;
    for (; at > 0 && key_of(items[at - 1]) > key_of(item); --at) items[at] = items[at - 1];
    items[at] = item;
  }
}

template <class Item>
// NOLINTNEXTLINE(misc-no-recursion): each call takes at least three of the 64 bits.
void sort_by_radix(std::span<Item> items) {
  constexpr std::size_t kFewest = 24;
  constexpr unsigned kMostBits = 8;
  if (items.size() < kFewest) return sort_by_insertion(items);
  std::uint64_t differing = 0;
  for (const Item& item : items) differing |= key_of(item) ^ key_of(items[0]);
  if (differing == 0) return;
  const unsigned bits = std::min<unsigned>(kMostBits, std::bit_width(items.size()) - 1);
  const unsigned shift = std::max<unsigned>(std::bit_width(differing), bits) - bits;
  const std::size_t buckets = std::size_t{1} << bits;
  const auto bucket_of = [&](const Item& item) { return key_of(item) >> shift & (buckets - 1); };

  std::array<std::size_t, 1 << kMostBits> next;
  std::array<std::size_t, 1 << kMostBits> ends;
  std::fill_n(ends.begin(), buckets, 0);
  for (const Item& item : items) ++ends[bucket_of(item)];
  for (std::size_t bucket = 0, total = 0; bucket < buckets; ++bucket) {
    next[bucket] = total;
    ends[bucket] = total += ends[bucket];
  }
  // Each swap puts one item in its final bucket. Unlike swaps along a cycle, they are independent.
  for (bool unfinished = true; std::exchange(unfinished, false);) {
    for (std::size_t bucket = 0; bucket < buckets; ++bucket) {
      for (std::size_t at = next[bucket]; at < ends[bucket]; ++at)
        std::swap(items[at], items[next[bucket_of(items[at])]++]);
      unfinished |= next[bucket] < ends[bucket];
    }
  }
  for (std::size_t bucket = 0, first = 0; bucket < buckets; first = ends[bucket++]) {
    if (ends[bucket] - first > 1) sort_by_radix(items.subspan(first, ends[bucket] - first));
  }
}

}  // namespace

void sort_by_key(std::span<KeyedWord> items) { sort_by_radix(items); }

void sort_words(std::span<std::uint64_t> words) { sort_by_radix(words); }

}  // namespace bwtlab::detail
