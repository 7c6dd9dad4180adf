#include "cli/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

namespace bwtlab::cli {

Progress::Progress() : on_terminal_(isatty(STDERR_FILENO) == 1) {}

void Progress::phase(std::string_view name) {
  phase_ = name;
  phase_start_ = Clock::now();
  // Output may go to the same terminal, and must not land in the middle of the bar.
  if (name == "write") return clear();
  draw(phase_);
}

void Progress::progress(std::uint64_t done, std::uint64_t total) {
  constexpr std::size_t kWidth = 30;
  const Clock::time_point now = Clock::now();
  if (done == 0 || now - last_drawn_ < std::chrono::milliseconds(100)) return;
  const double share = std::min(1.0, static_cast<double>(done) / static_cast<double>(total));
  const double spent = std::chrono::duration<double>(now - phase_start_).count();
  const std::string bar(static_cast<std::size_t>(share * kWidth), '#');
  draw(fmt::format("{} [{:<{}}] {:3.0f}%, about {:.0f} s left", phase_, bar, kWidth, 100 * share,
                   std::ceil(spent / share - spent)));
}

void Progress::clear() {
  if (drawn_) draw("");
}

void Progress::draw(const std::string& line) {
  last_drawn_ = Clock::now();
  drawn_ = !line.empty();
  if (on_terminal_) std::fputs(("\r" + line + "\033[K").c_str(), stderr);
}

}  // namespace bwtlab::cli
