#include "harness/measure/guard.hpp"

#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>

#include "harness/measure/conditions.hpp"
#include "harness/measure/trial_files.hpp"
#include "support/folders.hpp"
#include "support/process.hpp"
#include "support/usage.hpp"
#include "support/words.hpp"

namespace bwtlab::harness {

namespace {

std::uint64_t resident_bytes(int process) {
  std::uint64_t mapped = 0;
  std::uint64_t resident = 0;
  std::ifstream(fmt::format("/proc/{}/statm", process)) >> mapped >> resident;
  return resident * sysconf(_SC_PAGESIZE);
}

std::uint64_t threads_of(int process) {
  const auto count = support::system_fact(fmt::format("/proc/{}/status", process), "Threads");
  return std::strtoull(count.value_or("").c_str(), nullptr, 10);
}

std::string command_of(int process) {
  std::string words;
  std::getline(std::ifstream(fmt::format("/proc/{}/cmdline", process)), words);
  return words;
}

// The first is the worker. Those whose parents have died are children of this process.
std::vector<int> descendants() {
  std::vector<int> found = support::children_of(getpid());
  for (std::size_t at = 0; at < found.size(); ++at) {
    for (const int child : support::children_of(found[at])) found.push_back(child);
  }
  return found;
}

void end_descendants() {
  for (std::vector<int> left; !(left = descendants()).empty();) {
    for (const int process : left) kill(process, SIGKILL);
    wait(nullptr);
  }
}

// The peak of each step in time. Steps double, so that there are never many.
class TimelineWatch {
 public:
  void add(std::uint64_t bytes) {
    constexpr std::size_t kMostSteps = 64;
    const double now =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    for (; now >= kMostSteps * step_seconds_; step_seconds_ *= 2) {
      std::vector<std::uint64_t> halved((peaks_.size() + 1) / 2);
      for (std::size_t at = 0; at < peaks_.size(); ++at)
        halved[at / 2] = std::max(halved[at / 2], peaks_[at]);
      peaks_ = halved;
    }
    peaks_.resize(static_cast<std::size_t>(now / step_seconds_) + 1, bytes);
    peaks_.back() = std::max(peaks_.back(), bytes);
  }

  // A worker grows a little as it writes its report, which is no part of the run.
  std::optional<Timeline> finish(std::uint64_t peak) const {
    if (peaks_.empty()) return std::nullopt;
    Timeline timeline{step_seconds_, peaks_};
    for (std::uint64_t& bytes : timeline.bytes) bytes = std::min(bytes, peak);
    return timeline;
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double step_seconds_ = 0.025;
  std::vector<std::uint64_t> peaks_;
};

struct Watch {
  bool is_program;
  TimelineWatch timeline;
  std::uint64_t peak_rss = 0;
  std::uint64_t peak_programs = 0;
  std::uint64_t peak_disk = 0;
  std::uint64_t peak_threads = 0;

  // Programs that the worker runs count together, but apart from it: it only waits for them.
  void sample() {
    std::uint64_t worker = 0;
    std::uint64_t programs = 0;
    const std::vector<int> processes = descendants();
    const std::string ours = is_program && !processes.empty() ? command_of(processes.front()) : "";
    for (const int process : processes) {
      // An outside program is charged for neither the worker nor the copies that start it.
      if (is_program && (process == processes.front() || command_of(process) == ours)) continue;
      if (process == processes.front()) {
        worker = resident_bytes(process);
      } else {
        programs += resident_bytes(process);
        peak_programs = std::max(
            peak_programs, support::status_bytes(std::to_string(process), "VmHWM").value_or(0));
      }
      peak_threads = std::max(peak_threads, threads_of(process));
    }
    timeline.add(std::max(worker, programs));
    peak_rss = std::max({peak_rss, worker, programs});
    peak_programs = std::max(peak_programs, programs);
    peak_disk = std::max(peak_disk, support::bytes_below(kWorkerScratch));
  }
};

std::optional<std::string> kills_by_system() {
  return support::system_fact("/proc/vmstat", "oom_kill");
}

Outcome crash(const support::Exit& exit) {
  const std::string said = support::last_line(kTrialLog);
  return {.status = Status::crashed,
          .reason = "it ended with " + exit.describe() + (said.empty() ? "" : ": " + said),
          .signal = exit.signal};
}

// A linked-in entry is charged as a program of its own would be, and not for the registry and the
// libraries of the process that it runs in.
void leave_out_harness(Outcome& outcome, std::uint64_t peak_programs) {
  // The peak of a C++ program that does nothing, on Debian 12.
  constexpr std::uint64_t kBareProgram = 3300 << 10;
  if (!outcome.peak_rss_bytes || outcome.baseline_rss_bytes <= kBareProgram) return;
  const std::uint64_t whole = *outcome.peak_rss_bytes;
  const std::uint64_t above_start = whole - std::min(whole, outcome.baseline_rss_bytes.value());
  const std::uint64_t charged = std::max(kBareProgram + above_start, peak_programs);
  const std::uint64_t harness = whole - std::min(whole, charged);
  outcome.peak_rss_bytes = charged;
  outcome.baseline_rss_bytes = kBareProgram;
  outcome.harness_rss_bytes = harness;
  if (!outcome.rss_over_time) return;
  for (std::uint64_t& bytes : outcome.rss_over_time->bytes) bytes -= std::min(bytes, harness);
}

Outcome judge(const support::Exit& exit, const Watch& watch, const Limits& limits,
              bool system_killed) {
  const auto over_memory = [&]() -> Outcome {
    return {Status::out_of_memory,
            "it passed the memory limit of " + support::format_bytes(limits.memory_bytes.value())};
  };
  if (exit.stopped) return over_memory();
  if (exit.timed_out)
    return {Status::timeout, fmt::format("not finished after {} s", limits.timeout_seconds)};
  Outcome outcome = exit.ok() && std::filesystem::exists(kWorkerReport) ? read_report(kWorkerReport)
                                                                        : crash(exit);
  if (outcome.signal == SIGKILL && system_killed)
    return {Status::out_of_memory, "the system killed it for lack of memory"};
  outcome.peak_disk_bytes = std::max(watch.peak_disk, outcome.peak_disk_bytes.value_or(0));
  if (outcome.peak_rss_bytes)
    outcome.peak_rss_bytes = std::max(*outcome.peak_rss_bytes, watch.peak_programs);
  if (watch.peak_threads > 0) outcome.peak_threads = watch.peak_threads;
  outcome.rss_over_time = watch.timeline.finish(outcome.peak_rss_bytes.value_or(watch.peak_rss));
  // A peak between two samples counts too.
  if (limits.memory_bytes && outcome.peak_rss_bytes > limits.memory_bytes) return over_memory();
  if (!watch.is_program) leave_out_harness(outcome, watch.peak_programs);
  return outcome;
}

}  // namespace

void guard_request() {
  support::catch_interrupts();
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  const std::filesystem::path folder = std::filesystem::current_path();
  const Request request = read_request();
  const TrialSettings& trial = request.trial;
  const Limits& limits = trial.limits;
  Watch watch{request.is_program};
  support::Command worker{
      .arguments = trial.wrapper, .timeout_seconds = limits.timeout_seconds, .must_stop = [&] {
        watch.sample();
        return support::interrupted() ||
               (limits.memory_bytes && watch.peak_rss > *limits.memory_bytes);
      }};
  worker.arguments.insert(worker.arguments.end(), {support::same_program(), "worker"});
  const auto kills_before = kills_by_system();
  const ConditionsWatch conditions;
  const support::Exit exit = support::run(worker);
  end_descendants();
  if (support::interrupted()) {
    // Only a folder that the harness made for this run.
    if (folder.filename().native().starts_with("scratch-")) std::filesystem::remove_all(folder);
    return;
  }
  const Conditions found = conditions.finish(support::child_cpu_seconds().sum());
  Outcome outcome = judge(exit, watch, limits, kills_by_system() != kills_before);
  outcome.conditions = found;
  write_report(outcome, kGuardReport);
}

}  // namespace bwtlab::harness
