#pragma once

#include <algorithm>

#include "bwtlab/search/matches.hpp"

namespace bwtlab::detail {

/// The record and offset of each row's suffix.
std::vector<Place> places_of_rows(const FmIndex& index, std::vector<std::uint64_t> rows);

/// Collects rows, to locate them all in one batch.
class PlaceFinder {
 public:
  PlaceFinder(const FmIndex& index, std::uint64_t most_places)
      : index_(index), most_(most_places) {}

  /// Adds the rows of a match of `length` symbols, or of its reverse complement, to result number
  /// `result`, up to `most_places` in all. Calls for the same result must be consecutive.
  void add(std::size_t result, Interval rows, std::uint64_t length, bool of_complement);

  /// `results` have a vector `places`.
  template <class Result>
  void finish(std::span<Result> results) {
    const std::vector<Place> found = places_of_rows(index_, std::move(rows_));
    for (std::size_t at = 0; at < found.size(); ++at)
      results[wanted_[at].result].places.push_back(as_wanted(wanted_[at], found[at]));
    for (Result& result : results) std::ranges::sort(result.places);
  }

 private:
  struct Wanted {
    std::size_t result;
    std::uint64_t length;
    bool of_complement;
  };

  StrandPlace as_wanted(const Wanted& wanted, Place found) const;

  const FmIndex& index_;
  std::uint64_t most_;
  std::uint64_t of_last_result_ = 0;
  std::vector<Wanted> wanted_;
  std::vector<std::uint64_t> rows_;
};

/// Throws InvalidArgument for a min_length of 0.
void require_match_settings(const MatchSettings& settings);

}  // namespace bwtlab::detail
