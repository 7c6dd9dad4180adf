// In a run of N or a tandem repeat that is longer in the query than in the index, a maximal match
// starts in every period, and each is as long as the index's copy. Searching for all is quadratic.
//
// A walk's next step depends only on the symbols that it reads. So once it has matched the same
// string twice, it would repeat the steps in between for as long as the query keeps that period.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string_view>
#include <utility>
#include <vector>

#include "index/index_core.hpp"

namespace bwtlab::detail {

/// A match on one strand of the index.
struct StrandMatch {
  std::size_t query;
  std::uint64_t start;
  std::uint64_t end;
  Interval rows;
  /// Whether the rows are those of its reverse complement.
  bool of_complement;
};

/// A shorter match is cheap to search for again. Chance matches are all shorter.
inline constexpr std::uint64_t kLongMatch = 32;

/// A walk that goes left along a query's complement goes right along the query.
enum class Heading { right, left, left_in_complement };

/// Skips tandem repeats for one walk along `symbols`.
class TandemSkipper {
 public:
  TandemSkipper(const IndexCore& index, std::string_view symbols, Heading heading)
      : index_(&index),
        symbols_(symbols),
        heading_(heading),
        last_start_(heading == Heading::right ? 0 : symbols.size()) {}

  void report(const StrandMatch& match, std::vector<StrandMatch>& found) {
    found.push_back(match);
    if (overlapping_) overlapping_->reported.push_back(match);
  }

  /// The walk has `matched` the symbols from `start`, and has read at most one beyond them. Returns
  /// how far it may skip without changing its state. The skipped matches are added to `found`.
  std::uint64_t skip(std::uint64_t start, Matched matched, std::vector<StrandMatch>& found) {
    // A search is amortised if it is at most this many times as long as the walk's advance.
    constexpr std::uint64_t kSearchedAnAdvance = 4;
    const std::uint64_t advance = distance(std::exchange(last_start_, start), start);
    if (matched.length >= kLongMatch && matched.length > kSearchedAnAdvance * advance)
      return skip_if_seen(start, matched, found);
    overlapping_.reset();
    return 0;
  }

 private:
  struct Seen {
    std::uint64_t start;
    /// How many matches had been reported.
    std::size_t reported;
  };

  // The latest steps, whose matches all overlap the first of them.
  struct Overlapping {
    std::uint64_t first_start;
    std::uint64_t first_length;
    /// Keyed by a match's first row and length.
    std::map<std::pair<std::uint64_t, std::uint64_t>, Seen> strings;
    std::vector<StrandMatch> reported;
  };

  std::uint64_t distance(std::uint64_t from, std::uint64_t to) const {
    return heading_ == Heading::right ? to - from : from - to;
  }
  std::uint64_t skip_if_seen(std::uint64_t start, Matched matched, std::vector<StrandMatch>& found);
  std::uint64_t periodic_beyond(std::uint64_t start, std::uint64_t end, std::uint64_t period) const;

  const IndexCore* index_;
  std::string_view symbols_;
  Heading heading_;
  std::uint64_t last_start_;
  std::unique_ptr<Overlapping> overlapping_;
};

}  // namespace bwtlab::detail
