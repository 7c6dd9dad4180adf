#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <utility>

#include "bwtlab/core/options.hpp"
#include "harness/records/run.hpp"

namespace bwtlab::harness {

/// Adds up the time spent in each phase.
class PhaseClock : public Observer {
 public:
  /// `on_phase` is told of each phase before it begins. Its time counts for none.
  explicit PhaseClock(std::function<void(std::string_view)> on_phase = {})
      : on_phase_(std::move(on_phase)) {}

  void phase(std::string_view name) override;
  /// Takes that much off the current phase.
  void deduct(double seconds) { phases_.at(current_.value()).second -= seconds; }
  /// Ends the current phase and gives them all, in the order they first began.
  const Phases& finish();

 private:
  std::function<void(std::string_view)> on_phase_;
  Phases phases_;
  std::optional<std::size_t> current_;
  std::chrono::steady_clock::time_point since_;
};

}  // namespace bwtlab::harness
