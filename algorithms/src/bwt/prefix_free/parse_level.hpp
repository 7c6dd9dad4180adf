#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <vector>

#include "bwt/prefix_free/dictionary.hpp"
#include "bwtlab/core/detail/bits.hpp"

namespace bwtlab::detail {

/// Strings laid end to end, of which the last may be unfinished.
template <class Symbol>
struct Sequence {
  std::vector<Symbol> symbols;
  std::vector<std::uint64_t> ends;

  void append(std::span<const Symbol> more) {
    symbols.insert(symbols.end(), more.begin(), more.end());
  }
  void end_string() { ends.push_back(symbols.size()); }
  std::uint64_t size() const { return symbols.size() + ends.size(); }
  std::uint64_t size_in_bytes() const {
    return symbols.capacity() * sizeof(Symbol) + ends.capacity() * sizeof(ends[0]);
  }
};

using Parse = Sequence<std::uint32_t>;

/// Cuts strings into phrases. A trigger is a window whose hash is in the lowest 1 / modulus. A
/// phrase runs from a string's start or a trigger to the end of the next trigger or of the string.
template <class Symbol>
class ParseLevel {
 public:
  /// A window must fit in a word. Levels differ in `seed`, so that no input is bad for all of them.
  ParseLevel(unsigned window, std::uint64_t modulus, std::uint64_t seed)
      : dictionary(window),
        ignored_bits_(64 - 8 * sizeof(Symbol) * window),
        seed_(seed * kGoldenRatio),
        highest_(~std::uint64_t{0} / modulus) {}

  /// Moves the phrases of `input` to `parse`. The last, unfinished phrase stays in `input`.
  void parse_input(Parse& parse) {
    const std::size_t size = input.symbols.size();
    // A window is read as a word.
    input.symbols.resize(size + sizeof(std::uint64_t));
    std::size_t begin = 0;
    for (const std::uint64_t end : input.ends) {
      begin = close_phrases(begin, end, parse);
      parse.symbols.push_back(dictionary.find_or_add({&input.symbols[begin], end - begin}, false));
      parse.end_string();
      begin = end;
      guess_ = searched_ = 0;
    }
    begin = close_phrases(begin, size, parse);
    input.symbols.resize(size);
    input.symbols.erase(input.symbols.begin(), input.symbols.begin() + begin);
    input.ends.clear();
  }

  std::uint64_t size_in_bytes() const {
    return input.size_in_bytes() + dictionary.size_in_bytes() +
           history_.capacity() * sizeof(history_[0]);
  }
  /// Frees all but the phrases. Nothing can be parsed afterwards.
  void keep_only_phrases() {
    input = {};
    history_ = std::vector<std::uint32_t>();
    dictionary.drop_table();
  }

  Sequence<Symbol> input;
  Dictionary<Symbol> dictionary;

 private:
  bool is_trigger(const Symbol* window) const {
    const std::uint64_t word = load_word(window) << ignored_bits_ >> ignored_bits_;
    std::uint64_t hash = (word + seed_) * kGoldenRatio;
    // Phrase numbers are consecutive, and without more mixing would give evenly spaced triggers.
    if constexpr (sizeof(Symbol) > 1) hash = (hash ^ hash >> 29) * kGoldenRatio;
    if (hash > highest_) [[likely]]
      return false;
    // A window of one repeated symbol is no trigger, or a run of N would give a phrase a symbol.
    const unsigned window_size = dictionary.overlap();
    return window_size == 1 || !std::equal(window + 1, window + window_size, window);
  }

  // Parses the closed phrases in [begin, end), and returns the start of the remaining open one.
  std::size_t close_phrases(std::size_t begin, std::size_t end, Parse& parse) {
    const Symbol* const symbols = input.symbols.data();
    const std::size_t overlap = dictionary.overlap();
    while (true) {
      // In a repetitive input, a phrase nearly always has the same successor as at its first
      // occurrence. One comparison with the history then replaces all hashing.
      std::size_t guess = guess_;
      for (; searched_ == 0 && guess < history_.size(); ++guess) {
        const std::span<const Symbol> phrase = dictionary[history_[guess]];
        if (phrase.size() > end - begin || !starts_with(symbols + begin, phrase)) break;
        parse.symbols.push_back(history_[guess]);
        begin += phrase.size() - overlap;
      }
      if (std::exchange(guess_, guess) != guess) history_room_ = 0;
      std::size_t trigger = begin + 1 + searched_;
      while (trigger + overlap <= end && !is_trigger(symbols + trigger)) ++trigger;
      searched_ = trigger - begin - 1;
      if (trigger + overlap > end) return begin;
      parse.symbols.push_back(look_up({symbols + begin, symbols + trigger + overlap}));
      begin = trigger;
      searched_ = 0;
    }
  }

  // Short phrases recur by chance, so the history also takes a few known phrases after a new one.
  std::uint32_t look_up(std::span<const Symbol> phrase) {
    constexpr unsigned kMostOld = 4;
    const std::uint32_t known = dictionary.size();
    const std::uint32_t number = dictionary.find_or_add(phrase, true);
    if (number == known) {
      dictionary.history_index(number) = history_.size();
      history_room_ = 1 + kMostOld;
    }
    if (history_room_ > 0) {
      history_.push_back(number);
      --history_room_;
    }
    // After a new phrase, guessing from a short chance match would cut the history short.
    guess_ = history_room_ + 1 >= kMostOld && phrase.size() < kLongPhrase
                 ? history_.size()
                 : dictionary.history_index(number) + 1;
    return number;
  }

  static bool starts_with(const Symbol* symbols, std::span<const Symbol> phrase) {
    return std::memcmp(symbols, phrase.data(), phrase.size_bytes()) == 0;
  }

  // A phrase this long seldom recurs by chance.
  static constexpr std::size_t kLongPhrase = 24 / sizeof(Symbol) / sizeof(Symbol);

  unsigned ignored_bits_;
  std::uint64_t seed_;
  std::uint64_t highest_;
  // The closed phrases in order of first occurrence.
  std::vector<std::uint32_t> history_;
  unsigned history_room_ = 0;
  // The index in the history of the phrase that is expected next.
  std::size_t guess_ = 0;
  // How many positions of the open phrase are known to start no trigger.
  std::size_t searched_ = 0;
};

}  // namespace bwtlab::detail
