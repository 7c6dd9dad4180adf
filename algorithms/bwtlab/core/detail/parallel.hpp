#pragma once

#include <cstdint>
#include <functional>

namespace bwtlab::detail {

/// `requested`, or the available cores for 0.
unsigned resolve_threads(unsigned requested);

/// Where part `part` starts when `size` items are cut into `parts` even parts.
constexpr std::uint64_t part_start(std::uint64_t size, std::uint64_t part, std::uint64_t parts) {
  return size * part / parts;
}

/// Runs `work(thread)` on up to `threads` threads; the caller is thread 0. The runtime may grant
/// fewer, so `work` must not wait for a given thread. The first exception is rethrown.
void run_on_threads(unsigned threads, const std::function<void(unsigned)>& work);

/// Runs `work(item, thread)` for each item below `items`, handed out in order as threads free up.
void parallel_for(unsigned threads, std::uint64_t items,
                  const std::function<void(std::uint64_t, unsigned)>& work);

}  // namespace bwtlab::detail
