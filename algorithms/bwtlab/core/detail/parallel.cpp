#include "bwtlab/core/detail/parallel.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <thread>

#include "bwtlab/core/options.hpp"

namespace bwtlab {

unsigned available_cores() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
  return std::max(1U, std::thread::hardware_concurrency());
}

namespace detail {
namespace {

// ThreadSanitizer cannot see how the OpenMP runtime orders the start and the end of a team, so an
// atomic orders them again.
class Team {
 public:
  explicit Team(const std::function<void(unsigned)>& work) : work_(work) {}

  void run(unsigned threads) {
    meet();
    start(threads);
    meet();
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  static void meet() {
    static std::atomic<unsigned> meetings = 0;
    ++meetings;
  }

  __attribute__((no_sanitize("thread"))) void start(unsigned threads) {
#pragma omp parallel num_threads(threads)
    take_part();
  }

  void take_part() {
    meet();
    try {
      work_(std::this_thread::get_id() == caller_ ? 0 : next_helper_++);
    } catch (...) {
      const std::lock_guard lock(failure_mutex_);
      if (!failure_) failure_ = std::current_exception();
    }
    meet();
  }

  const std::function<void(unsigned)>& work_;
  const std::thread::id caller_ = std::this_thread::get_id();
  std::atomic<unsigned> next_helper_ = 1;
  std::exception_ptr failure_;
  std::mutex failure_mutex_;
};

}  // namespace

unsigned resolve_threads(unsigned requested) {
  return requested == 0 ? available_cores() : requested;
}

void run_on_threads(unsigned threads, const std::function<void(unsigned)>& work) {
  if (threads <= 1) return work(0);
  Team(work).run(threads);
}

void parallel_for(unsigned threads, std::uint64_t items,
                  const std::function<void(std::uint64_t, unsigned)>& work) {
  std::atomic<std::uint64_t> next = 0;
  run_on_threads(std::min<std::uint64_t>(threads, items), [&](unsigned thread) {
    try {
      for (std::uint64_t item = next++; item < items; item = next++) work(item, thread);
    } catch (...) {
      next = items;
      throw;
    }
  });
}

}  // namespace detail
}  // namespace bwtlab
