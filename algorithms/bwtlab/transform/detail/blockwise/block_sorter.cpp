#include "bwtlab/transform/detail/blockwise/block_sorter.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <utility>

#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/detail/parallel.hpp"
#include "bwtlab/transform/detail/blockwise/ties.hpp"

namespace bwtlab::detail {
namespace {

constexpr unsigned kMostBucketBits = 11;
constexpr unsigned kMostDigitBits = 9;
// A larger bucket is sorted in place, so that a skewed block takes no more memory than any other.
constexpr std::size_t kLargestCopied = 32 << 10;

// Sorts items that agree above `bits` bits from `shift`, keeping equal keys in position order.
void sort_bucket(std::span<std::uint64_t> items, unsigned shift, unsigned bits,
                 std::vector<std::uint64_t>& spare) {
  if (items.size() < 24 || items.size() > kLargestCopied) {
    if (!std::is_sorted(items.begin(), items.end())) std::sort(items.begin(), items.end());
    return;
  }
  // An even number of passes ends in the items' own memory.
  const unsigned passes = 2 * ceil_div(bits, 2 * kMostDigitBits);
  const unsigned digit_bits = passes == 0 ? 0 : ceil_div(bits, passes);
  const std::uint64_t mask = low_bits(digit_bits);
  if (spare.size() < items.size()) spare.resize(items.size());
  const std::span<std::uint64_t> other(spare.data(), items.size());
  for (unsigned pass = 0; pass < passes; pass += 2, shift += 2 * digit_bits) {
    std::array<std::array<std::uint32_t, 1 << kMostDigitBits>, 2> next;
    for (auto& starts : next) std::fill_n(starts.begin(), mask + 1, 0);
    for (const std::uint64_t item : items) {
      ++next[0][item >> shift & mask];
      ++next[1][item >> shift >> digit_bits & mask];
    }
    for (std::uint32_t digit = 0, low = 0, high = 0; digit <= mask; ++digit) {
      low += std::exchange(next[0][digit], low);
      high += std::exchange(next[1][digit], high);
    }
    for (const std::uint64_t item : items) other[next[0][item >> shift & mask]++] = item;
    for (const std::uint64_t item : other)
      items[next[1][item >> shift >> digit_bits & mask]++] = item;
  }
}

}  // namespace

std::uint64_t BlockSorter::bytes_for(std::uint64_t capacity, unsigned threads) {
  const std::uint64_t words_a_thread =
      2 * std::min(capacity, kLargestCopied) + (2 << kMostBucketBits);
  return (capacity + threads * words_a_thread) * sizeof(std::uint64_t) + capacity / 8;
}

std::vector<std::uint64_t> BlockSorter::distribute(Block& block, unsigned shift,
                                                   std::uint64_t buckets, unsigned threads) {
  const std::uint64_t* const names = block.names();
  const auto first_of = [&](std::uint64_t part) { return block.size() * part / threads; };
  std::vector<std::vector<std::uint32_t>> next(threads, std::vector<std::uint32_t>(buckets));
  parallel_for(threads, threads, [&](std::uint64_t part, unsigned) {
    std::uint32_t* const counts = next[part].data();
    const unsigned own_shift = shift;
    for (std::uint64_t at = first_of(part), end = first_of(part + 1); at < end; ++at)
      ++counts[names[at] >> own_shift];
  });
  std::vector<std::uint64_t> starts = {0};
  for (std::uint64_t bucket = 0, total = 0; bucket < buckets; ++bucket) {
    for (auto& counts : next) total += std::exchange(counts[bucket], total);
    starts.push_back(total);
  }
  parallel_for(threads, threads, [&](std::uint64_t part, unsigned) {
    std::uint32_t* const slots = next[part].data();
    std::uint64_t* const items = items_.data();
    const unsigned own_shift = shift;
    for (std::uint64_t at = first_of(part), end = first_of(part + 1); at < end; ++at) {
      std::uint64_t* const slot = items + slots[names[at] >> own_shift]++;
      *slot = names[at] | at;
      __builtin_prefetch(slot + 8, 1);
    }
  });
  return starts;
}

std::span<std::uint64_t> BlockSorter::sort(Block& block, std::uint64_t most_key, unsigned threads) {
  // Buckets of about a thousand items are sorted within the first-level cache.
  const unsigned key_bits = std::bit_width(most_key);
  const unsigned bucket_bits = std::clamp<unsigned>(std::bit_width(block.size() >> 10), 1,
                                                    std::min(kMostBucketBits, key_bits));
  const unsigned inner_bits = key_bits - bucket_bits;
  const std::vector<std::uint64_t> starts =
      distribute(block, block.key_shift() + inner_bits, (most_key >> inner_bits) + 1, threads);

  const auto first_bucket = [&](std::uint64_t part) {
    return std::lower_bound(starts.begin(), starts.end(), block.size() * part / threads);
  };
  std::vector<Ties> ties(threads);
  parallel_for(threads, threads, [&](std::uint64_t part, unsigned) {
    const auto first = first_bucket(part);
    const auto end = first_bucket(part + 1);
    ties[part] = Ties(block, {items_.data() + *first, items_.data() + *end});
    std::vector<std::uint64_t> spare;
    for (auto bucket = first; bucket != end; ++bucket) {
      sort_bucket({items_.data() + bucket[0], items_.data() + bucket[1]}, block.key_shift(),
                  inner_bits, spare);
      ties[part].mark(bucket[0] - *first, bucket[1] - *first);
    }
  });
  break_ties(ties);
  return {items_.data(), block.size()};
}

}  // namespace bwtlab::detail
