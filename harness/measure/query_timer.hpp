#pragma once

#include <cstdint>
#include <functional>

#include "harness/measure/miss_meter.hpp"

namespace bwtlab::harness {

/// What a process spends. As a reading of its clocks, or as the difference of two.
struct Spending {
  double wall_seconds = 0;
  double user_seconds = 0;
  double system_seconds = 0;
  double misses = 0;

  static Spending so_far(const MissMeter& meter);

  Spending operator+(const Spending& other) const;
  Spending operator-(const Spending& other) const;
};

struct TimedQueries {
  Spending each;
  std::uint64_t iterations;
};

/// Has Google Benchmark warm `answer_all` up, and then repeat it until it can be timed well.
TimedQueries time_by_repeating(const std::function<void()>& answer_all, const MissMeter& meter);

}  // namespace bwtlab::harness
