#include "harness/records/statistics.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace bwtlab::harness {

namespace {

struct LogSample {
  double mean = 0;
  double variance_of_mean = 0;
  double count;

  explicit LogSample(const std::vector<double>& values)
      : count(static_cast<double>(values.size())) {
    for (const double value : values) mean += std::log(value) / count;
    for (const double value : values)
      variance_of_mean += std::pow(std::log(value) - mean, 2) / std::max(1.0, count * (count - 1));
  }
};

// The 97.5% point of Student's t. Past the table it is within 0.01.
double student_quantile(double freedom) {
  constexpr std::array kTable = {12.706, 4.303, 3.182, 2.776, 2.571,
                                 2.447,  2.365, 2.306, 2.262, 2.228};
  const double whole = std::max(1.0, std::floor(freedom + 1e-9));
  return whole <= kTable.size() ? kTable.at(static_cast<std::size_t>(whole) - 1)
                                : 1.96 + 2.4 / whole + 3 / (whole * whole);
}

}  // namespace

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

double geometric_mean(const std::vector<double>& values) {
  return std::exp(LogSample(values).mean);
}

Ratio::Ratio(const std::vector<double>& above, const std::vector<double>& below) {
  const LogSample first(above);
  const LogSample second(below);
  value = std::exp(first.mean - second.mean);
  if (above.size() < 2 || below.size() < 2) return;
  const double variance = first.variance_of_mean + second.variance_of_mean;
  const double shares = std::pow(first.variance_of_mean, 2) / (first.count - 1) +
                        std::pow(second.variance_of_mean, 2) / (second.count - 1);
  const double factor =
      shares == 0 ? 1
                  : std::exp(student_quantile(variance * variance / shares) * std::sqrt(variance));
  bounds = {value / factor, value * factor};
}

Ratio Ratio::paired(const std::vector<double>& above, const std::vector<double>& below) {
  std::vector<double> ratios(above.size());
  std::transform(above.begin(), above.end(), below.begin(), ratios.begin(), std::divides());
  // Against a constant, Welch's test is the plain one.
  Ratio ratio(ratios, std::vector<double>(ratios.size(), 1));
  ratio.pairs = ratios.size();
  return ratio;
}

Ratio Ratio::unpaired(const std::vector<double>& above, const std::vector<double>& below,
                      double drift) {
  Ratio ratio(above, below);
  if (!ratio.bounds) return ratio;
  const auto tops = std::ranges::minmax(above);
  const auto bottoms = std::ranges::minmax(below);
  ratio.bounds = {std::min({ratio.bounds->low, tops.min / bottoms.max, ratio.value / drift}),
                  std::max({ratio.bounds->high, tops.max / bottoms.min, ratio.value * drift})};
  return ratio;
}

std::string Ratio::interval() const {
  return bounds ? fmt::format("{:.2f}-{:.2f}", bounds->low, bounds->high) : "-";
}

}  // namespace bwtlab::harness
