#include "bwt/prefix_free/sorted_phrases.hpp"

#include <algorithm>

#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/parallel.hpp"
#include "core/word_sort.hpp"

namespace bwtlab::detail {
namespace {

enum class Direction { forward, backward };

// The next few symbols from `depth`, in a word that sorts as they do. A phrase that ends comes
// first.
template <Direction Way>
std::uint64_t key_at(std::span<const std::uint8_t> phrase, std::uint64_t depth) {
  const std::uint64_t left = phrase.size() - depth;
  if (left >= sizeof(std::uint64_t)) {
    const std::uint64_t word = Way == Direction::forward
                                   ? __builtin_bswap64(load_word(&phrase[depth]))
                                   : load_word(&phrase[left - sizeof word]);
    return word >> 8 << 8 | sizeof word;
  }
  std::uint64_t key = left;
  for (std::uint64_t at = 0; at < left; ++at)
    key |= std::uint64_t{phrase[Way == Direction::forward ? depth + at : left - 1 - at]}
           << (56 - 8 * at);
  return key;
}

// Symbols of the upper levels are never 0, so 0 can pad a phrase that ends.
template <Direction Way>
std::uint64_t key_at(std::span<const std::uint32_t> phrase, std::uint64_t depth) {
  std::uint64_t key = 0;
  for (const std::uint64_t at : {depth, depth + 1}) {
    key <<= 32;
    if (at < phrase.size()) key |= phrase[Way == Direction::forward ? at : phrase.size() - 1 - at];
  }
  return key;
}

// Each item's value is a phrase's number.
template <Direction Way, class Symbol>
Buffer<KeyedWord> in_order(const Dictionary<Symbol>& dictionary) {
  constexpr std::uint64_t kSymbolsAKey = sizeof(Symbol) == 1 ? 7 : 2;
  Buffer<KeyedWord> items(dictionary.size(), Pages::normal);
  for (std::uint32_t phrase = 0; phrase < items.size(); ++phrase) items[phrase].value = phrase;
  std::vector<std::pair<std::span<KeyedWord>, std::uint64_t>> tied = {{items, 0}};
  while (!tied.empty()) {
    const auto [group, depth] = tied.back();
    tied.pop_back();
    for (KeyedWord& item : group) item.key = key_at<Way>(dictionary[item.value], depth);
    sort_by_key(group);
    for (std::size_t first = 0, end = 1; first < group.size(); first = end++) {
      while (end < group.size() && group[end].key == group[first].key) ++end;
      if (end - first > 1)
        tied.emplace_back(group.subspan(first, end - first), depth + kSymbolsAKey);
    }
  }
  return items;
}

}  // namespace

template <class Symbol>
SortedPhrases sort_phrases(const Dictionary<Symbol>& dictionary, const Options& options) {
  SortedPhrases sorted{dictionary.overlap()};
  const auto rank = [&] {
    const Buffer<KeyedWord> items = in_order<Direction::forward>(dictionary);
    sorted.ranks.resize(items.size());
    sorted.last_owned.resize(items.size());
    for (std::uint32_t at = 0; at < items.size(); ++at) sorted.ranks[items[at].value] = at;
    for (std::uint32_t phrase = 0; phrase < items.size(); ++phrase) {
      if (dictionary.is_closed(phrase))
        sorted.last_owned[sorted.ranks[phrase]] = dictionary.owned(phrase).back();
    }
  };
  const auto sort_colex = [&] {
    const Buffer<KeyedWord> items = in_order<Direction::backward>(dictionary);
    sorted.colex.reserve(items.size());
    std::span<const Symbol> before;
    for (const KeyedWord& item : items) {
      const std::span<const Symbol> own = dictionary[item.value];
      const std::uint64_t shared =
          std::mismatch(own.rbegin(), own.rend(), before.rbegin(), before.rend()).first -
          own.rbegin();
      sorted.colex.push_back(
          {shared, dictionary.is_closed(item.value), static_cast<std::uint32_t>(item.value)});
      before = own;
    }
  };
  parallel_for(options.thread_count(), 2,
               [&](std::uint64_t job, unsigned) { job == 0 ? rank() : sort_colex(); });
  for (SortedPhrases::ColexPhrase& phrase : sorted.colex) phrase.rank = sorted.ranks[phrase.number];
  return sorted;
}

template SortedPhrases sort_phrases(const Dictionary<std::uint8_t>&, const Options&);
template SortedPhrases sort_phrases(const Dictionary<std::uint32_t>&, const Options&);

}  // namespace bwtlab::detail
