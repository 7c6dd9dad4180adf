#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>

#include "bwtlab/core/cores.hpp"

namespace bwtlab {

/// If set, each thread that the library starts calls this first.
inline std::atomic<void (*)()> when_thread_starts = nullptr;

/// Where part `part` starts when `size` items are cut into `parts` even parts.
constexpr std::uint64_t part_start(std::uint64_t size, std::uint64_t part, std::uint64_t parts) {
  return size * part / parts;
}

/// Runs `work(0)` on the caller, and `work(thread)` on up to `threads` - 1 helpers. A helper that
/// has not started by the time `work(0)` returns is left out, so `work` must be able to finish
/// alone. The first exception is rethrown.
void run_on_threads(unsigned threads, const std::function<void(unsigned)>& work);

/// Runs `work(item, thread)` for each item below `items`, handed out in order as threads free up.
void parallel_for(unsigned threads, std::uint64_t items,
                  const std::function<void(std::uint64_t, unsigned)>& work);

/// Runs `work` on a helper thread while the caller continues. If no helper has started it by
/// wait(), the caller runs it.
class BackgroundTask {
 public:
  explicit BackgroundTask(std::function<void()> work);
  BackgroundTask(const BackgroundTask&) = delete;
  BackgroundTask& operator=(const BackgroundTask&) = delete;
  /// Waits for the work if it has started, and cancels it otherwise.
  ~BackgroundTask();

  /// Call it once. It rethrows what the work has thrown.
  void wait();

 private:
  struct Posted;

  std::unique_ptr<Posted> posted_;
};

}  // namespace bwtlab
