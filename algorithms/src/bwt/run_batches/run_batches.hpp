#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "bwt/blockwise/block_sorter.hpp"
#include "bwtlab/runs/run_bwt.hpp"
#include "runs/run_table.hpp"

namespace bwtlab::detail {

/// A run-length BWT that strings are added to, by the steps of bwt_blockwise: search, sort and
/// rewrite, for k suffixes at a time. Adding m symbols takes O(m log k + r m / k) time.
class RunBatches {
 public:
  enum class Side { before, after };

  /// With a `k` of 0, the batch size grows with the runs, within the `room` of add().
  RunBatches(std::uint64_t k, const Options& options) : k_(k), options_(options), table_(0) {}
  /// Copies the runs. Throws InvalidInput if they are no BWT.
  void start_from(const Bwt& bwt);
  void start_from(RunTable table, const ByteCounts& counts);

  std::uint64_t rows() const { return table_.rows(); }
  /// The suffixes that add() would take at a time. `room` is for this object, the table included.
  std::uint64_t batch_size(std::optional<std::uint64_t> room) const;

  /// Adds the strings before or after the present ones. Throws Unsupported once `room` is used up.
  void add(const Text& text, Side side, std::optional<std::uint64_t> room);

  /// Must be the last call. Throws as choose_terminator does.
  RunBwt finish(Kind kind, std::optional<std::uint8_t> terminator);

 private:
  struct Workspace {
    std::uint64_t most_rows;
    std::uint64_t capacity;
    Block block;
    BlockSorter sorter;
  };

  void widen_alphabet(const ByteCounts& counts);
  Workspace& workspace(std::uint64_t wanted, std::uint64_t most, std::uint64_t final_rows,
                       BlockSorter::Repeats repeats);

  std::uint64_t k_;
  Options options_;
  RunTable table_;
  ByteCounts counts_{};
  // Kept from batch to batch, since fresh memory is slow.
  std::optional<Workspace> workspace_;
};

/// The name_suffixes of `blockwise`, on the rows from `floor` on. The block's terminators are
/// inserted at `floor`, and the keys and `hole` are relative to it.
void name_suffixes(const RunTable& table, std::uint64_t floor, std::uint64_t hole, Block& block,
                   unsigned threads);

/// A copy whose codes are those of the alphabet `to` instead of `from`.
RunTable recoded(const RunTable& old, const ByteCounts& from, const ByteCounts& to);

/// Reports that the runs of the first `rows` symbols exceed the memory cap.
[[noreturn]] void throw_too_many_runs(std::uint64_t rows);

/// Throws as choose_terminator does.
RunBwt as_run_bwt(RunTable table, const ByteCounts& counts, Kind kind,
                  std::optional<std::uint8_t> terminator);

}  // namespace bwtlab::detail
