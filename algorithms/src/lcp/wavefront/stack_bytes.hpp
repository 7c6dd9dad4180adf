// The memory of the wavefront's stacks: a guess before a traversal, and a better one after it.
#pragma once

#include <algorithm>
#include <cstdint>

#include "bwtlab/traversal/visit.hpp"
#include "lcp/wavefront/wavefront.hpp"
#include "lf_walks/shortcuts.hpp"

namespace bwtlab::detail {

struct WrittenRows {
  std::uint64_t largest_value;
  /// The most that one thread's stacks took.
  std::uint64_t thread_bytes;
};

/// An estimate for all threads, with the default batch: not the worst case, but more than real data
/// has needed. With `measured_thread_bytes` from a traversal of the same BWT, it may be far less.
inline std::uint64_t stack_bytes(const Composition& composition, const Options& options,
                                 std::uint64_t measured_thread_bytes = 1 << 30) {
  // What a thread takes before it has any node.
  constexpr std::uint64_t kIdleBytes = 64 << 10;
  // A node is held at most twice, and there are fewer nodes than rows.
  constexpr std::uint64_t kRowBytes = 32;
  const std::uint64_t n = composition.size();
  const std::uint64_t threads =
      wavefront_threads(n, kDefaultWavefrontBatch, options.thread_count());
  const std::uint64_t guessed =
      (fits_dna_blocks(composition) ? 16 << 20 : 32 << 20) * batch_growth(n, threads);
  // Threads share the nodes differently each time.
  const std::uint64_t measured = measured_thread_bytes * (threads > 1 ? 2 : 1);
  return threads * kIdleBytes + Shortcuts::bytes_for(n) +
         std::min(threads * std::min(guessed, measured), kRowBytes * n);
}

}  // namespace bwtlab::detail
