#include "harness/guard.hpp"

#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>

#include "bwtlab/io/detail/output_file.hpp"
#include "harness/conditions.hpp"
#include "harness/probes.hpp"
#include "harness/worker.hpp"
#include "support/folders.hpp"
#include "support/process.hpp"

namespace bwtlab::harness {

namespace {

std::uint64_t resident_bytes(int process) {
  std::uint64_t mapped = 0;
  std::uint64_t resident = 0;
  std::ifstream(fmt::format("/proc/{}/statm", process)) >> mapped >> resident;
  return resident * sysconf(_SC_PAGESIZE);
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
class Timeline {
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

  Json json() const {
    return peaks_.empty() ? Json() : Json{{"step_seconds", step_seconds_}, {"bytes", peaks_}};
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double step_seconds_ = 0.025;
  std::vector<std::uint64_t> peaks_;
};

struct Watch {
  Timeline timeline;
  std::uint64_t peak_rss = 0;
  std::uint64_t peak_programs = 0;
  std::uint64_t peak_disk = 0;

  // Programs that the worker runs count together, but apart from it: it only waits for them.
  void sample() {
    std::uint64_t worker = 0;
    std::uint64_t programs = 0;
    for (bool first = true; const int process : descendants())
      (std::exchange(first, false) ? worker : programs) += resident_bytes(process);
    timeline.add(std::max(worker, programs));
    peak_rss = std::max({peak_rss, worker, programs});
    peak_programs = std::max(peak_programs, programs);
    peak_disk = std::max(peak_disk, support::bytes_below(kWorkerScratch));
  }
};

}  // namespace

void guard_request() {
  support::catch_interrupts();
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  const std::filesystem::path folder = std::filesystem::current_path();
  const Json request = read_json(kWorkerRequest);
  const Json& limit = request.at("memory_limit");
  Watch watch;
  support::Command worker{
      .arguments = request.at("wrapper"),
      .timeout_seconds = request.at("timeout").get<double>(),
      .must_stop = [&] {
        watch.sample();
        return support::interrupted() ||
               (!limit.is_null() && watch.peak_rss > limit.get<std::uint64_t>());
      }};
  worker.arguments.insert(worker.arguments.end(), {support::same_program(), "worker"});
  const Conditions conditions;
  const support::Exit exit = support::run(worker);
  end_descendants();
  if (support::interrupted()) {
    // Only a folder that the harness made for this run.
    if (folder.filename().native().starts_with("scratch-")) std::filesystem::remove_all(folder);
    return;
  }
  detail::write_file(kGuardReport,
                     format_json({{"ok", exit.ok()},
                                  {"ending", exit.describe()},
                                  {"killed", exit.signal == SIGKILL},
                                  {"timed_out", exit.timed_out},
                                  {"over_memory", exit.stopped},
                                  {"peak_programs_bytes", watch.peak_programs},
                                  {"peak_disk_bytes", watch.peak_disk},
                                  {"rss_over_time", watch.timeline.json()},
                                  {"conditions", conditions.finish(child_cpu_seconds())}}));
}

}  // namespace bwtlab::harness
