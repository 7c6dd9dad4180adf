#include "harness/measure/miss_meter.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <set>
#include <sstream>

#include "support/usage.hpp"

namespace bwtlab::harness {
namespace {

namespace fs = std::filesystem;

constexpr const char* kOwnProfile = "worker";

fs::path switch_folder(unsigned number) { return "switch-" + std::to_string(number); }

// Data reads and writes that missed the last level.
std::uint64_t misses_in(const fs::path& profile) {
  std::istringstream events(support::system_fact(profile, "events").value_or(""));
  std::istringstream totals(support::system_fact(profile, "summary").value_or(""));
  std::uint64_t misses = 0;
  std::string event;
  for (std::uint64_t total = 0; events >> event && totals >> total;) {
    if (event == "DLmr" || event == "DLmw") misses += total;
  }
  return misses;
}

// Cachegrind writes its counts only when a process ends. A child inherits them, so one that ends at
// once leaves the worker's counts so far. Any other profile is of a program that has ended since
// the last switch.
void keep_profiles(unsigned number) {
  const pid_t child = fork();
  if (child == 0) _exit(0);
  if (child < 0 || waitpid(child, nullptr, 0) < 0) return;
  const fs::path folder = switch_folder(number);
  fs::create_directory(folder);
  for (const fs::path& file : std::vector<fs::path>(fs::directory_iterator("."), {})) {
    const std::string name = file.filename();
    if (name.starts_with(MissMeter::kProfile))
      fs::rename(file, folder / (name == MissMeter::kProfile + std::to_string(child) ? kOwnProfile
                                                                                     : name));
  }
}

}  // namespace

MissMeter::MissMeter(Source source) : source_(source) {
  if (source != Source::counter) return;
  counter_.emplace(miss_event());
  counted_ = 0;
}

void MissMeter::switch_to(bool on) {
  if (on == is_on()) return;
  if (source_ == Source::cachegrind) keep_profiles(switches_);
  ++switches_;
  if (!counter_ || !counted_) return;
  const std::optional<std::uint64_t> now = counter_->read();
  counted_ = now ? std::optional(on ? *counted_ - *now : *counted_ + *now) : std::nullopt;
}

std::optional<std::uint64_t> MissMeter::counted() const {
  if (!counter_ || !counted_ || !is_on()) return counted_;
  const std::optional<std::uint64_t> now = counter_->read();
  return now ? std::optional(*counted_ + *now) : std::nullopt;
}

std::optional<std::uint64_t> MissMeter::simulated_in(const fs::path& folder) {
  std::optional<std::uint64_t> misses;
  for (unsigned off = 1; fs::exists(folder / switch_folder(off) / kOwnProfile); off += 2) {
    std::uint64_t total = misses.value_or(0);
    for (const fs::path& profile : fs::directory_iterator(folder / switch_folder(off)))
      total += misses_in(profile);
    misses = total - misses_in(folder / switch_folder(off - 1) / kOwnProfile);
  }
  return misses;
}

bool MissMeter::has_forked_in(const fs::path& folder) {
  for (unsigned off = 1; fs::exists(folder / switch_folder(off)); off += 2) {
    std::set<std::optional<std::string>> commands;
    for (const fs::path& profile : fs::directory_iterator(folder / switch_folder(off))) {
      if (!commands.insert(support::system_fact(profile, "cmd")).second) return true;
    }
  }
  return false;
}

}  // namespace bwtlab::harness
