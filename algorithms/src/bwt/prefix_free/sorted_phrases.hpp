#pragma once

#include <cstdint>
#include <vector>

#include "bwt/prefix_free/dictionary.hpp"
#include "bwtlab/core/options.hpp"

namespace bwtlab::detail {

/// A dictionary's phrases in lexicographic order (`rank`) and in colexicographic order (`colex`).
/// The phrases with a given suffix have consecutive colex ranks.
struct SortedPhrases {
  struct ColexPhrase {
    /// The longest common suffix with the previous phrase in colex order.
    std::uint64_t shared : 63;
    std::uint64_t is_closed : 1;
    std::uint32_t number;
    std::uint32_t rank;
  };

  unsigned overlap;
  /// By phrase number.
  std::vector<std::uint32_t> ranks;
  std::vector<ColexPhrase> colex;
  /// By rank, for a closed phrase: the symbol before the next phrase.
  std::vector<std::uint32_t> last_owned;

  /// A mark describes a phrase's suffix, and so a row of the dictionary's BWT: the phrase's colex
  /// rank above two flags. A suffix is owned unless it lies within the closing trigger. The rows of
  /// equal suffixes form a group.
  static constexpr std::uint32_t kStartsGroup = 1;
  static constexpr std::uint32_t kIsOwned = 2;
  static constexpr unsigned kColexShift = 2;
  std::uint32_t mark(std::uint32_t colex_rank, std::uint64_t length) const {
    const ColexPhrase& own = colex[colex_rank];
    return colex_rank << kColexShift | (length > overlap || own.is_closed == 0 ? kIsOwned : 0) |
           (length > own.shared || colex_rank == 0 ? kStartsGroup : 0);
  }
};

template <class Symbol>
SortedPhrases sort_phrases(const Dictionary<Symbol>& dictionary, const Options& options);

}  // namespace bwtlab::detail
