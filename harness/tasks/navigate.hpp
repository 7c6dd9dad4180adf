#pragma once

#include <cstdint>

#include "baselines/indexes.hpp"
#include "harness/job.hpp"
#include "harness/tasks/queries.hpp"

namespace bwtlab::harness {

/// The random choices of one query of the task `navigate`.
struct TreeQuestion {
  std::uint64_t row;
  /// Whether the query's node is the row's leaf's parent rather than the leaf. Never the root.
  bool asks_of_parent;
  /// Its distance from `row` is spread over all magnitudes.
  std::uint64_t other_row;
  /// The position in the input of the query's symbol.
  std::uint64_t symbol_position;

  TreeQuestion(std::uint64_t query, std::uint64_t n)
      : row(query_row(query, n - 1)),
        asks_of_parent(scrambled(query) % 2 == 0),
        other_row((row + (std::uint64_t{1} << query % 24)) % n),
        symbol_position(query_row(~query - 1, n - 1)) {}
};

inline constexpr unsigned kTreeOperations =
    static_cast<unsigned>(baselines::TreeOperation::lcp) + 1;

/// Runs the task, with a phase "query NAME" for each operation. Answers are numbered by query and
/// then operation, a node counts as its joined_rows, and the number of nodes comes last.
void navigate(Job& job, const baselines::Navigable& tree);

/// The outputs of the tasks `cst` and `bwt-cst`.
void write_tree(Job& job, baselines::Navigable& tree);

}  // namespace bwtlab::harness
