#pragma once

#include <string>
#include <vector>

#include "harness/records/run.hpp"
#include "harness/records/statistics.hpp"

namespace bwtlab::harness {

/// A contender's repetitions in one heat. They stop at the first that is not `ok`.
struct Showing {
  std::string label;
  std::vector<Run> runs;

  bool failed() const { return !runs.empty() && !runs.back().is_ok(); }
  /// What is raced of each run.
  std::vector<double> times() const;
  /// Their geometric mean; infinite if it failed.
  double seconds() const;
  /// The range of the times over their mean.
  double spread() const;
};

/// Those of one heat that have not failed.
class Rivals {
 public:
  explicit Rivals(std::vector<const Showing*> showings);

  /// From the rounds in which both ran. With too few of those, it is unpaired.
  Ratio ratio(const Showing& above, const Showing& below) const;
  /// Those with that many threads, the fastest first.
  std::vector<const Showing*> ranked(std::uint64_t threads) const;

 private:
  std::vector<const Showing*> showings_;
  /// The most that the times of any one differ, as a factor.
  double drift_ = 1;
};

/// Whether each ratio to the fastest with as many threads is from enough rounds, and has an
/// interval within that share of it. An entry that has no rival must have its own mean so.
bool are_precise(const std::vector<const Showing*>& showings, double precision);

/// A table by threads, and then the fastest first. Each ratio is to the fastest with as many
/// threads. One that failed in any repetition has a reason, not a rank.
std::string format_standings(std::vector<Showing> showings);

}  // namespace bwtlab::harness
