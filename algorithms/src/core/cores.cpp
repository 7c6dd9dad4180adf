#include "bwtlab/core/cores.hpp"

#include <sched.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <string>
#include <thread>
#include <vector>

#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/options.hpp"

// Null unless something else in the program brings an OpenMP runtime.
extern "C" {
[[gnu::weak]] int omp_get_num_places();
[[gnu::weak]] int omp_get_place_num_procs(int place);
[[gnu::weak]] void omp_get_place_proc_ids(int place, int* processors);
}

namespace bwtlab {
namespace {

namespace fs = std::filesystem;

// An affinity mask. One cpu_set_t holds only 1,024 processors.
class CoreSet {
 public:
  CoreSet() { sched_getaffinity(0, bytes(), sets_.data()); }

  unsigned size() const { return CPU_COUNT_S(bytes(), sets_.data()); }
  void apply_to_this_thread() const { sched_setaffinity(0, bytes(), sets_.data()); }

  // OpenMP's places cover the affinity mask from before the runtime bound any thread.
  bool add_openmp_places() {
    // A query would start LLVM's runtime, so make one only if binding was requested.
    const bool binds = std::getenv("OMP_PROC_BIND") != nullptr ||
                       std::getenv("OMP_PLACES") != nullptr ||
                       std::getenv("GOMP_CPU_AFFINITY") != nullptr;
    if (!binds || omp_get_num_places == nullptr || omp_get_place_num_procs == nullptr ||
        omp_get_place_proc_ids == nullptr)
      return false;
    for (int place = 0; place < omp_get_num_places(); ++place) {
      std::vector<int> processors(omp_get_place_num_procs(place));
      omp_get_place_proc_ids(place, processors.data());
      for (const int processor : processors) CPU_SET_S(processor, bytes(), sets_.data());
    }
    return true;
  }

 private:
  std::size_t bytes() const { return sets_.size() * sizeof(cpu_set_t); }

  std::vector<cpu_set_t> sets_ = std::vector<cpu_set_t>(16);
};

bool lists(const std::string& names, const std::string& controller) {
  return ("," + names + ",").find("," + controller + ",") != std::string::npos;
}

// mountinfo writes a space as \040.
std::string unescaped(std::string path) {
  for (std::size_t at = 0; (at = path.find('\\', at)) != std::string::npos; ++at) {
    const auto byte = static_cast<char>(std::strtol(path.substr(at + 1, 3).c_str(), nullptr, 8));
    path.replace(at, 4, 1, byte);
  }
  return path;
}

// Lines are NUMBER:CONTROLLERS:PATH, with no controllers for version 2.
fs::path cgroup_of(const fs::path& process, const std::string& controller, bool version_2) {
  std::ifstream lines(process / "cgroup");
  for (std::string number, controllers, path; std::getline(lines, number, ':') &&
                                              std::getline(lines, controllers, ':') &&
                                              std::getline(lines, path);) {
    if (version_2 ? controllers.empty() : lists(controllers, controller)) return path;
  }
  return {};
}

// No limit is "max" in version 2, which reads as 0, and -1 in version 1.
std::optional<std::uint64_t> quota_of(const fs::path& cgroup, bool version_2) {
  std::int64_t quota = 0;
  std::int64_t period = 0;
  if (version_2) {
    std::ifstream(cgroup / "cpu.max") >> quota >> period;
  } else {
    std::ifstream(cgroup / "cpu.cfs_quota_us") >> quota;
    std::ifstream(cgroup / "cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return std::nullopt;
  return std::min<std::uint64_t>(detail::ceil_div(quota, period), ~0U);
}

// No limit is "max" in version 2, and nearly 2^63 in version 1.
std::optional<std::uint64_t> memory_limit_of(const fs::path& cgroup, bool version_2) {
  std::uint64_t bytes = 0;
  std::ifstream(cgroup / (version_2 ? "memory.max" : "memory.limit_in_bytes")) >> bytes;
  return bytes > 0 && bytes >> 62 == 0 ? std::optional(bytes) : std::nullopt;
}

std::optional<std::uint64_t> tightest_limit(
    const fs::path& process, const std::string& controller,
    std::optional<std::uint64_t> (*limit_of)(const fs::path&, bool)) {
  std::optional<std::uint64_t> least;
  std::ifstream mounts(process / "mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    std::string other;
    std::string root;
    std::string mount_point;
    std::string type;
    std::string options;
    std::istringstream(line) >> other >> other >> other >> root >> mount_point;
    std::istringstream(line.substr(std::min(line.size(), line.find(" - ")))) >> other >> type >>
        other >> options;
    const bool version_2 = type == "cgroup2";
    if (!version_2 && (type != "cgroup" || !lists(options, controller))) continue;
    // A container sees only the part of the tree from `root` down.
    fs::path folder = unescaped(mount_point);
    const fs::path below =
        cgroup_of(process, controller, version_2).lexically_relative(unescaped(root));
    for (const fs::path& step : "." / below) {
      if (step == "..") break;
      if (const std::optional<std::uint64_t> own = limit_of(folder /= step, version_2))
        least = std::min(*own, least.value_or(*own));
    }
  }
  return least;
}

unsigned find_default_threads() {
  std::uint64_t threads = available_cores();
  for (const char* name : {"OMP_NUM_THREADS", "OMP_THREAD_LIMIT"}) {
    // Of a list, such as "4,2", the first is for the outermost level.
    const char* const value = std::getenv(name);
    const std::uint64_t wanted = value == nullptr ? 0 : std::strtoull(value, nullptr, 10);
    if (wanted > 0) threads = std::min(threads, wanted);
  }
  return threads;
}

}  // namespace

unsigned threads_for(std::uint64_t suffixes, const Options& options) {
  constexpr std::uint64_t kSuffixesAThread = 2048;
  return std::clamp<std::uint64_t>(suffixes / kSuffixesAThread, 1,
                                   resolve_threads(options.threads));
}

unsigned resolve_threads(unsigned requested) {
  if (requested > 0) return requested;
  static const unsigned kDefault = find_default_threads();
  return kDefault;
}

std::optional<unsigned> quota_in_cores(const fs::path& process) {
  return tightest_limit(process, "cpu", quota_of);
}

std::optional<std::uint64_t> cgroup_memory_limit(const fs::path& process) {
  return tightest_limit(process, "memory", memory_limit_of);
}

void undo_openmp_binding() {
  if (CoreSet cores; cores.add_openmp_places()) cores.apply_to_this_thread();
}

unsigned Options::thread_count() const { return resolve_threads(threads); }

unsigned available_cores() {
  static const std::optional<unsigned> kQuota = quota_in_cores();
  CoreSet allowed;
  allowed.add_openmp_places();
  const unsigned cores =
      allowed.size() > 0 ? allowed.size() : std::max(1U, std::thread::hardware_concurrency());
  return std::min(cores, kQuota.value_or(cores));
}

}  // namespace bwtlab
