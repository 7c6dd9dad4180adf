#pragma once

#include <optional>
#include <string>
#include <vector>

namespace bwtlab::harness {

/// Of one value or more.
double median(std::vector<double> values);

/// The centre of a set of times. A ratio is of these too, so the two never disagree on who is
/// faster.
double geometric_mean(const std::vector<double>& values);

/// The ratio of two geometric means.
struct Ratio {
  struct Bounds {
    double low;
    double high;
  };

  double value;
  /// The 95% confidence interval, from the logarithms. It takes two values of each.
  std::optional<Bounds> bounds;
  /// The rounds that it rests on. 0 for runs that did not take turns.
  std::size_t pairs = 0;

  /// Of runs that have nothing to do with each other, by Welch's t-test.
  Ratio(const std::vector<double>& above, const std::vector<double>& below);
  /// Of runs that took turns, with one of each in every round: by a t-test on the rounds' ratios,
  /// in which the machine's drift cancels.
  static Ratio paired(const std::vector<double>& above, const std::vector<double>& below);
  /// Of runs between which the machine may have changed. Beside Welch's, the interval holds the
  /// ratio of any two of them, and an error by a factor of `drift`.
  static Ratio unpaired(const std::vector<double>& above, const std::vector<double>& below,
                        double drift);

  /// Whether the interval reaches at most that share above the value.
  bool is_within(double precision) const {
    return bounds && bounds->high <= value * (1 + precision);
  }
  /// "1.20-1.45", or "-".
  std::string interval() const;
};

}  // namespace bwtlab::harness
