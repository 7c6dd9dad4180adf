// A quicksort for words that are all different. Highway's own needs its shared library, which picks
// its own instruction set, and which Valgrind cannot start on some virtual machines.
#if defined(BWTLAB_DISTINCT_SORT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_DISTINCT_SORT_INL
#undef BWTLAB_DISTINCT_SORT_INL
#else
#define BWTLAB_DISTINCT_SORT_INL
#endif

#include <array>
#include <span>

#include "bwt/induced/common_prefix-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

// Up to this many are sorted by counting the smaller ones, which takes no branch.
constexpr std::size_t kFewWords = kPortable ? 12 : 64;

HWY_INLINE void sort_few(std::span<std::uint64_t> words) {
  const hn::CappedTag<std::int64_t, 4> tag;
  constexpr std::size_t kTogether = 8;
  // Vectors compare signed numbers.
  constexpr std::uint64_t kSign = std::uint64_t{1} << 63;
  alignas(32) std::array<std::int64_t, kFewWords + kTogether> keys;
  alignas(32) std::array<std::int64_t, kFewWords + kTogether> ranks;
  for (std::size_t at = 0; at < words.size(); ++at) keys[at] = words[at] ^ kSign;
  std::fill_n(&keys[words.size()], kTogether, 0);
  for (std::size_t first = 0; first < words.size(); first += 2 * hn::Lanes(tag)) {
    const auto low = hn::Load(tag, &keys[first]);
    const auto high = hn::Load(tag, &keys[first + hn::Lanes(tag)]);
    auto below_low = hn::Zero(tag);
    auto below_high = hn::Zero(tag);
    for (std::size_t at = 0; at < words.size(); ++at) {
      const auto other = hn::Set(tag, keys[at]);
      below_low -= hn::VecFromMask(tag, other < low);
      below_high -= hn::VecFromMask(tag, other < high);
    }
    hn::Store(below_low, tag, &ranks[first]);
    hn::Store(below_high, tag, &ranks[first + hn::Lanes(tag)]);
  }
  for (std::size_t at = 0; at < words.size(); ++at) words[ranks[at]] = keys[at] ^ kSign;
}

// For each mask, the indexes of its set lanes and then of the others, in four bits each. Highway's
// Compress has such a table too, but GCC 12 copies it to the stack for every vector.
inline constexpr auto kLowLanesFirst = [] {
  std::array<std::uint32_t, 256> table{};
  for (unsigned mask = 0; mask < table.size(); ++mask) {
    unsigned place = 0;
    for (const unsigned wanted : {1, 0}) {
      for (unsigned lane = 0; lane < 8; ++lane)
        table[mask] |= (mask >> lane & 1) == wanted ? lane << 4 * place++ : 0;
    }
  }
  return table;
}();

class DistinctSorter {
 public:
  void sort(std::span<std::uint64_t> words) {
    if (words.size() <= kFewWords) return sort_few(words);
    if (kPortable) return sort_words(words);
    sort(words, 2 * top_bit(words.size()));
  }

 private:
  static constexpr std::size_t kMostAside = 32 << 10;

  // Falls back to radix sort after too many bad pivots.
  void sort(std::span<std::uint64_t> words, unsigned rounds_left) {
    while (words.size() > kFewWords) {
      if (rounds_left-- == 0) return sort_words(words);
      const std::uint64_t pivot = pivot_of(words);
      const std::size_t low = words.size() <= kMostAside ? partition_aside(words, pivot)
                                                         : partition_in_place(words, pivot);
      sort(words.first(low), rounds_left);
      words = words.subspan(low);
    }
    sort_few(words);
  }

  static HWY_INLINE std::uint64_t pivot_of(std::span<const std::uint64_t> words) {
    const auto median = [](std::uint64_t a, std::uint64_t b, std::uint64_t c) BWTLAB_INLINE_LAMBDA {
      return std::max(std::min(a, b), std::min(std::max(a, b), c));
    };
    const std::size_t step = words.size() / 9;
    const auto of_third = [&](std::size_t third) BWTLAB_INLINE_LAMBDA {
      const std::uint64_t* const first = &words[3 * third * step];
      return median(first[0], first[step], first[2 * step]);
    };
    return median(of_third(0), of_third(1), of_third(2));
  }

  // Both partitions put the words below the pivot first, and return their number.
  static HWY_INLINE std::size_t partition_in_place(std::span<std::uint64_t> words,
                                                   std::uint64_t pivot) {
    std::size_t low = 0;
    for (std::uint64_t& word : words) {
      const bool is_low = word < pivot;
      std::swap(word, words[low]);
      low += static_cast<std::size_t>(is_low);
    }
    return low;
  }

  HWY_INLINE std::size_t partition_aside(std::span<std::uint64_t> words, std::uint64_t pivot) {
    const hn::CappedTag<std::uint64_t, 8> tag;
    const std::size_t lanes = hn::Lanes(tag);
    aside_.ensure(words.size() + lanes);
    std::uint64_t* const end = aside_.data() + words.size() + lanes;
    std::uint64_t* high = end;
    std::uint64_t* low = words.data();
    std::size_t at = 0;
    const auto shifts = hn::ShiftLeft<2>(hn::Iota(tag, 0));
    for (const auto pivots = hn::Set(tag, pivot); at + lanes <= words.size(); at += lanes) {
      const auto some = hn::LoadU(tag, &words[at]);
      const auto are_low = some < pivots;
      std::array<std::uint8_t, 8> mask;
      hn::StoreMaskBits(tag, are_low, mask.data());
      const auto order =
          (hn::Set(tag, kLowLanesFirst[mask[0]]) >> shifts) & hn::Set(tag, lanes - 1);
      const auto parted = hn::TableLookupLanes(some, hn::IndicesFromVec(tag, order));
      const std::size_t count = hn::CountTrue(tag, are_low);
      hn::StoreU(parted, tag, low);
      hn::StoreU(parted, tag, high - lanes);
      low += count;
      high -= lanes - count;
    }
    for (const std::uint64_t word : words.subspan(at)) {
      *low = high[-1] = word;
      low += static_cast<std::size_t>(word < pivot);
      high -= static_cast<std::size_t>(word >= pivot);
    }
    std::copy(high, end, low);
    return low - words.data();
  }

  Buffer<std::uint64_t> aside_;
};

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
