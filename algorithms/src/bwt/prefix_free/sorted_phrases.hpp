#pragma once

#include <cstdint>
#include <vector>

#include "bwt/prefix_free/dictionary.hpp"
#include "bwtlab/core/options.hpp"

namespace bwtlab::detail {

/// A dictionary's phrases in two orders. A phrase's rank is its place in the usual order, and its
/// turn is its place when they are read backward. The phrases with any one suffix have consecutive
/// turns.
struct SortedPhrases {
  struct Turn {
    /// The length of the suffix that it shares with the turn before.
    std::uint64_t shared : 63;
    std::uint64_t is_closed : 1;
    std::uint32_t number;
    std::uint32_t rank;
  };

  unsigned overlap;
  /// By number.
  std::vector<std::uint32_t> ranks;
  std::vector<Turn> turns;
  /// By rank, for a closed phrase: the symbol before the next phrase.
  std::vector<std::uint32_t> last_owned;

  /// What is known of a suffix of a phrase, as a row of the dictionary's BWT. A suffix is owned
  /// unless it is within the closing trigger. The rows of equal suffixes are a group.
  static constexpr std::uint32_t kStartsGroup = 1;
  static constexpr std::uint32_t kIsOwned = 2;
  static constexpr unsigned kTurnShift = 2;
  std::uint32_t mark(std::uint32_t turn, std::uint64_t length) const {
    const Turn& own = turns[turn];
    return turn << kTurnShift | (length > overlap || own.is_closed == 0 ? kIsOwned : 0) |
           (length > own.shared || turn == 0 ? kStartsGroup : 0);
  }
};

template <class Symbol>
SortedPhrases sort_phrases(const Dictionary<Symbol>& dictionary, const Options& options);

}  // namespace bwtlab::detail
