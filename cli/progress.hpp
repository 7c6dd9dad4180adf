#pragma once

#include <chrono>
#include <string>

#include "bwtlab/core/options.hpp"

namespace bwtlab::cli {

/// A progress bar with the time left, on standard error if that is a terminal.
class Progress final : public Observer {
 public:
  Progress();
  ~Progress() override { clear(); }

  void phase(std::string_view name) override;
  void progress(std::uint64_t done, std::uint64_t total) override;
  /// Leaves the line empty for what is printed next.
  void clear();

 private:
  using Clock = std::chrono::steady_clock;

  void draw(const std::string& line);

  bool on_terminal_;
  bool drawn_ = false;
  std::string phase_;
  Clock::time_point phase_start_;
  Clock::time_point last_drawn_;
};

}  // namespace bwtlab::cli
