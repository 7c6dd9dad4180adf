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

unsigned resolve_threads(unsigned requested) {
  return requested == 0 ? available_cores() : requested;
}

void run_on_threads(unsigned threads, const std::function<void(unsigned)>& work) {
  if (threads <= 1) return work(0);
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<unsigned> next_helper = 1;
  std::exception_ptr failure;
  std::mutex failure_mutex;
#pragma omp parallel num_threads(threads)
  {
    try {
      work(std::this_thread::get_id() == caller ? 0 : next_helper++);
    } catch (...) {
      const std::lock_guard lock(failure_mutex);
      if (!failure) failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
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
