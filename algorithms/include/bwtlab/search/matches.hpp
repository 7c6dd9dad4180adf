// Matches and repeats in an index, on both strands of DNA.
#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "bwtlab/search/fm_index.hpp"

namespace bwtlab {

/// Where some symbols occur, in the coordinates of the forward strand.
struct StrandPlace {
  /// In an index of both strands it is even.
  std::uint64_t record;
  /// Of the first symbol on the forward strand.
  std::uint64_t offset;
  /// Whether it is their reverse complement that the forward strand has there.
  bool is_reverse;

  auto operator<=>(const StrandPlace&) const = default;
};

/// For a match of `length` symbols at a position of any index.
StrandPlace strand_place(const FmIndex& index, std::uint64_t position, std::uint64_t length);

struct MatchSettings {
  /// At least 1.
  std::uint64_t min_length = 19;
  /// The most places to find for each result. If it has more, any of them are taken.
  std::uint64_t places = 0;
};

/// A piece of a query that occurs, and lies within no longer piece that does.
struct MaximalMatch {
  std::size_t query;
  /// It has the query's symbols from `start` to before `end`.
  std::uint64_t start;
  std::uint64_t end;
  std::uint64_t occurrences;
  /// In ascending order.
  std::vector<StrandPlace> places;

  bool operator==(const MaximalMatch&) const = default;
};

/// The super-maximal exact matches, by query and then by start. Give it thousands of queries at
/// once, so that their cache misses overlap. If the index is_nucleotides, a match may be on either
/// strand, and an index of both strands finds it several times as fast.
std::vector<MaximalMatch> find_maximal_matches(const FmIndex& index,
                                               std::span<const std::string_view> queries,
                                               const MatchSettings& settings = {},
                                               const Options& options = {});

/// A string that occurs several times, and loses one of those if it is extended to either side.
struct MaximalRepeat {
  std::uint64_t length;
  Interval rows;
  /// In ascending order.
  std::vector<StrandPlace> places;
};

/// Visits the longest first, and those of one length in the order of their symbols. In an index of
/// both strands, only the smaller of a repeat and its reverse complement is visited. It walks the
/// suffix tree as for_each_interval does, whether or not the index has one stored, in up to a byte
/// a symbol of DNA and 24 bytes a repeat.
void for_each_maximal_repeat(const FmIndex& index,
                             const std::function<void(const MaximalRepeat&)>& visit,
                             const MatchSettings& settings = {}, const Options& options = {});

}  // namespace bwtlab
