// The LCP values of a run-length BWT in increasing order, in O(n + r log r) time and O(r) words.
//
// Unless row i heads its subrun, LCP[LF(i)] = LCP[i] + 1. So the rows fall into chains, each from
// LF of a head to the next head, along which the value rises by one at each step. A chain's first
// value is 1 more than the least in the gap between its head and the last row before it with the
// same symbol. All chains are walked in step, a level for each value. The first walker to come
// into a gap thus brings its least value, and starts that chain.
#pragma once

#include <cstdint>
#include <functional>

#include "bwtlab/core/options.hpp"
#include "bwtlab/runs/per_run.hpp"
#include "runs/run_table.hpp"

namespace bwtlab::detail {

/// Where each chain's walker was. Chain e starts at LF of the head of subrun e, and chain
/// subruns + s at the terminator of string s. A note holds a level above the chain's number.
struct ChainNotes {
  unsigned chain_bits;
  /// Each chain's first level.
  Buffer<std::uint64_t> starts;
  Buffer<std::uint64_t> heads;
  Buffer<std::uint64_t> tails;
  /// For the last row of each cell of 2^RunTable::sample_shift().
  Buffer<std::uint64_t> cell_ends;
};

/// Any may be left out. They are called on the caller's thread, with values that never fall.
struct LevelVisitors {
  /// The value at a subrun's head.
  std::function<void(std::uint64_t subrun, RunValue)> head;
  /// The first least value among its other rows, if it has any.
  std::function<void(std::uint64_t subrun, RunValue)> rest;
  /// The first least value from the last row before it with its symbol, exclusive, to its head.
  std::function<void(std::uint64_t subrun, RunValue)> gap;
  ChainNotes* notes = nullptr;
};

/// The rows must be a BWT. Throws Unsupported for 2^32 subruns and strings, or more.
void walk_levels(const RunTable& table, const LevelVisitors& visitors, const Options& options);

/// What that takes beside the table and the visitors: more than real data has needed.
std::uint64_t walk_levels_bytes(std::uint64_t subruns);

}  // namespace bwtlab::detail
