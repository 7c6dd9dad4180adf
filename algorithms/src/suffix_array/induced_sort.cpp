// A suffix is S-type if it is smaller than the next suffix, and else L-type. An LMS suffix is an
// S-type suffix that follows an L-type one. The sorted LMS suffixes induce the order of all others.
#include "suffix_array/induced_sort.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "bwtlab/core/detail/bit_vector.hpp"

namespace bwtlab::detail {
namespace {

class InducedSorter {
 public:
  InducedSorter(std::span<const std::uint32_t> text, std::uint32_t alphabet,
                std::span<std::uint32_t> suffixes)
      : text_(text), suffixes_(suffixes), size_(text.size()), alphabet_(alphabet), is_lms_(size_) {
    count_symbols();
    const BitSetter setter(is_lms_.words().data());
    for (std::uint64_t at = size_ - 1, is_s = 0; at > 0; --at) {
      const std::uint64_t before = text[at - 1] < text[at] + is_s ? 1 : 0;
      setter.set_if(at, is_s & ~before);
      is_s = before;
    }
  }

  // NOLINTNEXTLINE(misc-no-recursion): each level has at most half the symbols.
  void sort() {
    std::ranges::fill(suffixes_, 0);
    point_to_ends();
    for_each_lms([&](std::uint32_t lms) { suffixes_[--next_[text_[lms]]] = lms; });
    induce();
    std::uint32_t count = 0;
    for (const std::uint32_t suffix : suffixes_) {
      suffixes_[count] = suffix;
      count += is_lms_[suffix] ? 1 : 0;
    }

    const std::span sorted = suffixes_.first(count);
    const std::span reduced = suffixes_.last(count);
    if (const std::uint32_t names = name_lms_substrings(count); names < count) {
      starts_ = std::vector<std::uint32_t>();
      next_ = std::vector<std::uint32_t>();
      sort_suffixes(reduced, names, sorted);
      count_symbols();
      auto place = reduced.begin();
      for_each_lms([&](std::uint32_t lms) { *place++ = lms; });
      for (std::uint32_t& suffix : sorted) suffix = reduced[suffix];
    }
    std::ranges::fill(suffixes_.subspan(count), 0);
    point_to_ends();
    while (count > 0) {
      const std::uint32_t lms = std::exchange(suffixes_[--count], 0);
      suffixes_[--next_[text_[lms]]] = lms;
    }
    induce();
  }

 private:
  static constexpr std::uint32_t kLookahead = 24;
  // Flags a slot whose suffix follows an S-type suffix.
  static constexpr std::uint32_t kAfterS = 1U << 31;

  void count_symbols() {
    starts_.assign(alphabet_ + 1, 0);
    for (const std::uint32_t symbol : text_) ++starts_[symbol + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  }

  void point_to_ends() { next_.assign(starts_.begin() + 1, starts_.end()); }

  template <class Visit>
  void for_each_lms(Visit&& visit) const {
    for (std::uint32_t word = 0; word <= size_ / 64; ++word) {
      for (std::uint64_t bits = is_lms_.words()[word]; bits != 0; bits &= bits - 1)
        visit(64 * word + std::countr_zero(bits));
    }
  }

  // An empty slot holds 0, which is safe because suffix 0 induces nothing either.
  void induce() {
    const std::uint32_t* const text = text_.data();
    std::uint32_t* const slots = suffixes_.data();
    const auto prefetch = [&](std::uint32_t near, std::uint32_t far) {
      if (far >= size_) return;
      __builtin_prefetch(text + slots[far] % kAfterS);
      __builtin_prefetch(&next_[text[std::max(slots[near] % kAfterS, 1U) - 1]], 1);
    };
    const auto put_l_type = [&](std::uint32_t suffix) {
      const bool after_s = suffix > 0 && text[suffix - 1] < text[suffix];
      slots[next_[text[suffix]]++] = suffix | (after_s ? kAfterS : 0);
    };
    next_.assign(starts_.begin(), starts_.end() - 1);
    put_l_type(size_ - 1);
    for (std::uint32_t at = 0; at < size_; ++at) {
      prefetch(at + kLookahead, at + 2 * kLookahead);
      if (slots[at] - 1 < kAfterS) put_l_type(slots[at] - 1);
    }
    point_to_ends();
    for (std::uint32_t at = size_; at-- > 0;) {
      prefetch(at - kLookahead, at - 2 * kLookahead);
      if (slots[at] < kAfterS) continue;
      const std::uint32_t suffix = (slots[at] -= kAfterS) - 1;
      const bool after_s = suffix > 0 && text[suffix - 1] <= text[suffix];
      slots[--next_[text[suffix]]] = suffix | (after_s ? kAfterS : 0);
    }
  }

  // The first `count` slots hold the LMS suffixes, sorted by their LMS substrings. Writes the
  // substrings' names to the last `count` slots in text order, and returns how many are distinct.
  std::uint32_t name_lms_substrings(std::uint32_t count) {
    // LMS positions are never adjacent, so each has slot position / 2: first for its length.
    const std::span spare = suffixes_.subspan(count);
    std::ranges::fill(spare, 0);
    std::uint32_t before = 0;
    for_each_lms([&](std::uint32_t lms) {
      if (before > 0) spare[before / 2] = lms + 1 - before;
      before = lms;
    });
    std::uint32_t names = 0;
    std::span<const std::uint32_t> previous;
    for (std::uint32_t at = 0; at < count; ++at) {
      const std::uint32_t coming = suffixes_[std::min(at + kLookahead, count - 1)];
      __builtin_prefetch(&text_[coming]);
      __builtin_prefetch(&spare[coming / 2], 1);
      // The last LMS substring has length 0 here, and equals no other.
      const std::span own = text_.subspan(suffixes_[at], spare[suffixes_[at] / 2]);
      names += own.empty() || !std::ranges::equal(own, previous) ? 1 : 0;
      spare[suffixes_[at] / 2] = names;
      previous = own;
    }
    for (std::uint32_t from = size_, to = size_; from-- > count;) {
      if (suffixes_[from] != 0) suffixes_[--to] = suffixes_[from] - 1;
    }
    return names;
  }

  std::span<const std::uint32_t> text_;
  std::span<std::uint32_t> suffixes_;
  std::uint32_t size_;
  std::uint32_t alphabet_;
  BitVector is_lms_;
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> next_;
};

}  // namespace

// NOLINTNEXTLINE(misc-no-recursion)
void sort_suffixes(std::span<const std::uint32_t> text, std::uint32_t alphabet,
                   std::span<std::uint32_t> suffixes) {
  assert(text.size() == suffixes.size() && text.size() >> 31 == 0);
  if (!text.empty()) InducedSorter(text, alphabet, suffixes).sort();
}

}  // namespace bwtlab::detail
