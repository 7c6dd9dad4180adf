// The LCP values of a run-length BWT in increasing order, in O(n + r log r) time and O(r) words.
//
// Unless row i is the head (first row) of its subrun, LCP[LF(i)] = LCP[i] + 1. So the rows fall
// into chains, each from LF of a head to the next head, along which the value rises by one a step.
// A chain's first value is 1 more than the minimum in the gap between that head and the previous
// row with the same symbol. All chains are walked in lockstep, one level for each LCP value. So the
// first walker to enter a gap has its minimum, and starts the gap's chain.
#pragma once

#include <cstdint>
#include <functional>

#include "bwtlab/core/options.hpp"
#include "bwtlab/runs/per_run.hpp"
#include "runs/run_table.hpp"

namespace bwtlab::detail {

/// Which chain visited certain rows, and at which level. Chain e starts at LF of the head of subrun
/// e, and chain subruns + s at the terminator of string s. A note packs a level above a chain.
struct ChainNotes {
  unsigned chain_bits;
  /// Each chain's first level.
  Buffer<std::uint64_t> starts;
  Buffer<std::uint64_t> heads;
  Buffer<std::uint64_t> tails;
  /// For the last row of each cell of 2^RunTable::sample_shift().
  Buffer<std::uint64_t> cell_ends;
};

/// Each is optional. They are called on the caller's thread, in nondecreasing order of value.
struct LevelVisitors {
  /// The value at a subrun's head.
  std::function<void(std::uint64_t subrun, RunValue)> head;
  /// The leftmost minimum among the subrun's other rows, if it has any.
  std::function<void(std::uint64_t subrun, RunValue)> rest;
  /// The threshold: the leftmost minimum in (previous row with the same symbol, head].
  std::function<void(std::uint64_t subrun, RunValue)> gap;
  ChainNotes* notes = nullptr;
};

/// The rows must be a BWT. Throws Unsupported for 2^32 subruns and strings, or more.
void walk_levels(const RunTable& table, const LevelVisitors& visitors, const Options& options);

/// The memory of walk_levels beside the table and the visitors. Real data has needed less.
std::uint64_t walk_levels_bytes(std::uint64_t subruns);

}  // namespace bwtlab::detail
