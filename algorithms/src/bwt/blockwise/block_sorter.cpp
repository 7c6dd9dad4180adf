#include "bwt/blockwise/block_sorter.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#include "bwt/blockwise/ties.hpp"
#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/parallel.hpp"
#include "core/insertion.hpp"
#include "suffix_array/induced_sort.hpp"

#include "bwt/blockwise/radix-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

std::uint64_t count_terminators(Block& block) {
  return block.code_offset() == 0 ? count_equal(block.text(), block.size(), 0) : 0;
}

// Turns sorted items into the rows to insert.
void make_insertions(Block& block, std::uint64_t* items, std::uint64_t first, std::uint64_t end,
                     std::uint64_t& hole) {
  constexpr std::uint64_t kLookahead = 48;
  const std::uint8_t* const text = block.text();
  const std::uint64_t position_mask = low_bits(block.low_bits());
  const std::uint64_t code_offset = block.code_offset();
  const unsigned key_shift = block.key_shift();
  const auto convert = [&](std::uint64_t at) BWTLAB_INLINE_LAMBDA {
    const std::uint64_t position = items[at] & position_mask;
    // The old suffixes below it and `at` new ones come first. The row holds the preceding symbol.
    const std::uint64_t old_below = (items[at] >> key_shift) - (text[position] + code_offset);
    const std::uint64_t row = old_below + at;
    items[at] = Insertion::pack(row, (text - 1)[position] + code_offset);
    if (HWY_UNLIKELY(position == 0)) items[at] = Insertion::pack(hole = row, 0);
  };
#pragma GCC unroll 4
  for (; first + kLookahead < end; ++first) {
    __builtin_prefetch(text + (items[first + kLookahead] & position_mask));
    convert(first);
  }
  for (; first < end; ++first) convert(first);
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {
namespace {

constexpr unsigned kMostBucketBits = 11;
// A larger bucket is sorted in place, so that a skewed block takes no more memory than any other.
constexpr std::size_t kLargestCopied = 32 << 10;
// Small enough that a share of the items is still in the L2 cache when its ties are broken.
constexpr std::uint64_t kShareItems = 32 << 10;
constexpr std::uint32_t kInducedCodes = 3 * 257;

}  // namespace

std::uint64_t BlockSorter::bytes_for(std::uint64_t capacity, Repeats repeats, unsigned threads) {
  const std::uint64_t words_a_thread =
      2 * std::min(capacity, kLargestCopied) + (2 << kMostBucketBits);
  return (capacity + threads * words_a_thread) * sizeof(std::uint64_t) + capacity / 8 +
         (repeats == Repeats::induced ? sort_suffixes_bytes(capacity, capacity / 2 + kInducedCodes)
                                      : 0);
}

std::vector<std::uint64_t> BlockSorter::distribute(Block& block, unsigned shift,
                                                   std::uint64_t buckets, unsigned threads) {
  const std::uint64_t* const names = block.names();
  const auto first_of = [&](std::uint64_t part) { return part_start(block.size(), part, threads); };
  std::vector<std::vector<std::uint32_t>> next(threads, std::vector<std::uint32_t>(buckets));
  parallel_for(threads, threads, [&](std::uint64_t part, unsigned) {
    BWTLAB_DISPATCH(count_buckets)
    (names, first_of(part), first_of(part + 1), shift, next[part].data());
  });
  std::vector<std::uint64_t> starts = {0};
  for (std::uint64_t bucket = 0, total = 0; bucket < buckets; ++bucket) {
    for (auto& counts : next) total += std::exchange(counts[bucket], total);
    starts.push_back(total);
  }
  parallel_for(threads, threads, [&](std::uint64_t part, unsigned) {
    BWTLAB_DISPATCH(fill_buckets)
    (names, first_of(part), first_of(part + 1), shift, next[part].data(), items_.data());
  });
  return starts;
}

bool BlockSorter::sort_by_keys(Block& block, std::uint64_t most_key, std::uint64_t most_work,
                               unsigned threads) {
  // Buckets of about a thousand items are sorted within the first-level cache.
  const unsigned key_bits = std::bit_width(most_key);
  const unsigned bucket_bits = std::clamp<unsigned>(std::bit_width(block.size() >> 10), 1,
                                                    std::min(kMostBucketBits, key_bits));
  const unsigned inner_bits = key_bits - bucket_bits;
  const std::vector<std::uint64_t> starts =
      distribute(block, block.key_shift() + inner_bits, (most_key >> inner_bits) + 1, threads);

  // Ties are unevenly spread over the keys, so threads take small shares on demand.
  const std::uint64_t shares = std::max<std::uint64_t>(threads, block.size() / kShareItems);
  const auto first_bucket = [&](std::uint64_t part) {
    return std::lower_bound(starts.begin(), starts.end(), part_start(block.size(), part, shares));
  };
  std::vector<Ties> ties(shares);
  const std::uint64_t copied = std::min(items_.size(), kLargestCopied);
  while (scratch_.size() < threads)
    scratch_.push_back({Buffer<std::uint64_t>(copied, Pages::normal),
                        Buffer<std::uint16_t>(copied, Pages::normal)});
  parallel_for(threads, shares, [&](std::uint64_t part, unsigned thread) {
    const auto first = first_bucket(part);
    const auto end = first_bucket(part + 1);
    ties[part] = Ties(block, {items_.data() + *first, items_.data() + *end});
    for (auto bucket = first; bucket != end; ++bucket) {
      BWTLAB_DISPATCH(sort_bucket)
      ({items_.data() + bucket[0], items_.data() + bucket[1]}, block.key_shift(), inner_bits,
       scratch_[thread].items, scratch_[thread].ranks.data());
      mark_ties(ties[part], bucket[0] - *first, bucket[1] - *first);
    }
    break_short_ties(ties[part]);
  });
  return break_ties(ties, most_work, threads);
}

// Sorts the block as a text of its own. That gives the order of the whole suffixes if each symbol
// also tells whether its suffix is below or above the longest old one, which then becomes one last
// symbol between the two kinds.
void BlockSorter::sort_by_inducing(Block& block, std::uint64_t terminators) {
  const std::uint64_t size = block.size();
  const std::uint64_t* const names = block.names();
  const std::span symbols(reinterpret_cast<std::uint32_t*>(items_.data()), size + 1);
  const std::span suffixes(symbols.data() + size + 1, size + 1);
  // That last symbol: just above the first symbol of every suffix below the old one.
  std::uint32_t between = terminators;
  for (std::uint32_t at = 0, terminator = 0; at < size; ++at) {
    const unsigned code = block.code(at);
    const bool is_above = names[at] > names[size];
    symbols[at] = code == 0 ? terminator++ : terminators + 3 * code + (is_above ? 2 : 0);
    between = std::max(between, is_above ? 0 : symbols[at] + 1);
  }
  symbols[size] = between;
  sort_suffixes(symbols, terminators + kInducedCodes, suffixes);

  // In place: an item is twice as wide as an entry of `suffixes`, which fill the second half of the
  // buffer, so writing never overtakes reading.
  constexpr std::uint64_t kLookahead = 16;
  const std::uint64_t key_mask = ~low_bits(block.key_shift());
  auto* item = reinterpret_cast<std::uint8_t*>(items_.data());
  for (std::uint64_t at = 0; at <= size; ++at) {
    __builtin_prefetch(names + suffixes[std::min(at + kLookahead, size)]);
    if (suffixes[at] == size) continue;
    const std::uint64_t value = (names[suffixes[at]] & key_mask) | suffixes[at];
    std::memcpy(std::exchange(item, item + sizeof value), &value, sizeof value);
  }
}

BlockSorter::Sorted BlockSorter::sort(Block& block, std::uint64_t most_key, unsigned threads) {
  // Induced sorting costs about as much as this many rounds of doubling on one thread.
  constexpr std::uint64_t kRounds = 2;
  constexpr unsigned kMostInducedInARow = 16;
  const std::uint64_t size = block.size();
  const std::uint64_t terminators = BWTLAB_DISPATCH(count_terminators)(block);
  const bool may_induce =
      repeats_ == Repeats::induced && terminators <= size / 2 && size >> 30 == 0;
  if (!may_induce) to_induce_ = 0;
  const std::uint64_t most_work = may_induce ? kRounds * threads * size : ~std::uint64_t{0};
  if (to_induce_ == 0) {
    // Most repeats span only a block or two, so the radix sort is retried soon. Each further
    // failure makes the wait longer.
    const bool is_sorted = sort_by_keys(block, most_key, most_work, threads);
    induced_in_a_row_ = is_sorted ? 0 : std::clamp(4 * induced_in_a_row_, 1U, kMostInducedInARow);
    to_induce_ = induced_in_a_row_;
  }
  if (to_induce_ > 0) {
    --to_induce_;
    sort_by_inducing(block, terminators);
  }

  const std::uint64_t shares = std::max<std::uint64_t>(threads, size / kShareItems);
  Sorted sorted{{items_.data(), block.size()}, 0};
  parallel_for(threads, shares, [&](std::uint64_t part, unsigned) {
    BWTLAB_DISPATCH(make_insertions)
    (block, items_.data(), part_start(block.size(), part, shares),
     part_start(block.size(), part + 1, shares), sorted.hole);
  });
  return sorted;
}

}  // namespace bwtlab::detail
#endif
