#include "harness/measure/query_timer.hpp"

#include <benchmark/benchmark.h>

#include <chrono>

#include "support/usage.hpp"

namespace bwtlab::harness {
namespace {

// The rounds average out the machine's noise, so these need only outlast the clocks' ticks.
constexpr double kQueryWarmUpSeconds = 0.02;
constexpr double kLeastQuerySeconds = 0.1;

class IterationReporter final : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context&) override { return true; }

  void ReportRuns(const std::vector<Run>& runs) override {
    const Run& run = runs.at(0);
    if (run.counters.empty()) return;
    timed = {{run.real_accumulated_time / static_cast<double>(run.iterations),
              run.counters.at("user"), run.counters.at("system"), run.counters.at("misses")},
             static_cast<std::uint64_t>(run.iterations)};
  }

  TimedQueries timed{};
};

}  // namespace

Spending Spending::so_far(const MissMeter& meter) {
  const support::CpuSeconds own = support::own_cpu_seconds();
  return {
      std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count(),
      own.user, own.system, static_cast<double>(meter.counted().value_or(0))};
}

Spending Spending::operator+(const Spending& other) const {
  return {wall_seconds + other.wall_seconds, user_seconds + other.user_seconds,
          system_seconds + other.system_seconds, misses + other.misses};
}

Spending Spending::operator-(const Spending& other) const {
  return {wall_seconds - other.wall_seconds, user_seconds - other.user_seconds,
          system_seconds - other.system_seconds, misses - other.misses};
}

TimedQueries time_by_repeating(const std::function<void()>& answer_all, const MissMeter& meter) {
  // Google Benchmark is not written for exceptions to pass through it.
  std::exception_ptr failure;
  const auto iterate = [&](benchmark::State& state) {
    const Spending before = Spending::so_far(meter);
    try {
      while (state.KeepRunning()) answer_all();
    } catch (...) {
      failure = std::current_exception();
      return state.SkipWithError("it failed");
    }
    const Spending spent = Spending::so_far(meter) - before;
    constexpr auto kEach = benchmark::Counter::kAvgIterations;
    state.counters = {{"user", {spent.user_seconds, kEach}},
                      {"system", {spent.system_seconds, kEach}},
                      {"misses", {spent.misses, kEach}}};
  };
  benchmark::RegisterBenchmark("queries", iterate)
      ->MinWarmUpTime(kQueryWarmUpSeconds)
      ->MinTime(kLeastQuerySeconds)
      ->UseRealTime();
  IterationReporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter, "queries");
  benchmark::ClearRegisteredBenchmarks();
  if (failure) std::rethrow_exception(failure);
  return reporter.timed;
}

}  // namespace bwtlab::harness
