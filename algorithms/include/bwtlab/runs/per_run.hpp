// Summaries of the LCP array with one value for each run of the BWT.
#pragma once

#include <cstdint>

namespace bwtlab {

enum class PerRun {
  /// The least LCP value in the run's rows.
  minima,
  /// The same with the row after the run, as rlbwt2lcp has it.
  minima_with_next,
  /// The least LCP value after the previous run with the same symbol, up to the run's own first
  /// row. These are the thresholds of Bannai, Gagie and I, with which matching statistics choose
  /// between the two runs. A symbol's first run, and runs of terminators, have row 0 and value 0.
  thresholds
};

/// A minimum, and the first row that has it.
struct RunValue {
  std::uint64_t row;
  std::uint64_t value;

  bool operator==(const RunValue&) const = default;
};

}  // namespace bwtlab
