// Under a memory cap the LCP array takes several traversals. This plans their rows and threads.
#pragma once

#include <cstdint>

#include "core/row_block.hpp"
#include "lcp/sweeps/sweeps.hpp"
#include "lcp/wavefront/stack_bytes.hpp"

namespace bwtlab::detail {

struct LcpPass {
  /// The rows whose values it holds.
  RowBlock block;
  unsigned value_bytes;
  unsigned threads;
  Sweeps sweeps;
};

/// Each thread's stacks take memory that could hold values, and so may add passes. Each pass
/// follows every chain of nodes again, which threads do not speed up. So a pass runs on the number
/// of threads that is estimated to finish soonest, and holds values in the memory of the others.
class LcpPasses {
 public:
  /// `held_bytes` is as for stream_lcp_wavefront.
  LcpPasses(const Composition& whole, Sweeps sweeps, const Options& options,
            std::uint64_t held_bytes);

  bool is_done() const { return first_ == n_; }
  LcpPass next() const;
  /// A traversal finds the largest value and the size of the stacks, so later ones hold more rows.
  void finish(const LcpPass& pass, WrittenRows written);

 private:
  LcpPass on_threads(unsigned threads) const;
  std::uint64_t stacks_of(unsigned threads) const;
  double time_left(const LcpPass& pass) const;

  const Composition& whole_;
  std::uint64_t n_;
  Sweeps sweeps_;
  unsigned most_threads_;
  // For values and stacks together, or 0 for no limit.
  std::uint64_t room_;
  unsigned value_bytes_;
  std::uint64_t first_ = 0;
  // The largest value. Until it is known, the worst is assumed.
  std::uint64_t longest_chain_;
  // The most that a thread's stacks took, and the most threads that shared the nodes.
  std::uint64_t thread_bytes_ = 0;
  unsigned measured_threads_ = 0;
};

}  // namespace bwtlab::detail
