// The order in which the wavefront visits nodes, and how threads share them. It knows nothing of
// rank structures or of what a visit does: wavefront-inl.hpp supplies those.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bwtlab/core/detail/alphabet.hpp"
#include "bwtlab/core/options.hpp"
#include "bwtlab/traversal/detail/children.hpp"
#include "bwtlab/traversal/detail/nodes.hpp"

namespace bwtlab::detail {

/// Visits a batch of nodes and finds their Weiner links. Each thread has its own.
/// Both calls return the number of boundaries in the batch.
class Expander {
 public:
  virtual ~Expander() = default;
  virtual std::uint64_t expand_wide(std::span<const Word> batch, Children& wide,
                                    Children& narrow) = 0;
  virtual std::uint64_t expand_narrow(std::span<const Word> batch, Children& narrow) = 0;
};

struct WavefrontTotals {
  /// n - 1 for a BWT.
  std::uint64_t boundaries = 0;
  /// The most that any one thread's stacks held.
  std::size_t peak_stack_words = 0;
};

/// Visits every node of the suffix tree once, on as many threads as there are expanders.
/// `batch_words` bounds a batch; a thread's stacks hold O(symbols * batch_words * log n) words.
WavefrontTotals run_wavefront(const Alphabet& alphabet, std::span<Expander* const> expanders,
                              std::size_t batch_words, const Options& options);

}  // namespace bwtlab::detail
