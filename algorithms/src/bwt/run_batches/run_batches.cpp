#include "bwt/run_batches/run_batches.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bwtlab/core/cores.hpp"
#include "bwtlab/core/detail/changed_input.hpp"
#include "bwtlab/core/limits.hpp"
#include "runs/run_input.hpp"
#include "runs/run_walks.hpp"
#include "runs/run_writer.hpp"

namespace bwtlab::detail {

RunTable recoded(const RunTable& old, const ByteCounts& from, const ByteCounts& to) {
  const SymbolCodes old_codes({.counts = from});
  const SymbolCodes codes({.counts = to});
  RunTable table(codes.size() - 1);
  RunWriter writer(table);
  old.for_each_subrun(0, old.rows(), [&](unsigned code, std::uint64_t, std::uint64_t length) {
    writer.add(code == 0 ? 0 : codes.of_byte[old_codes.bytes[code]], length);
  });
  writer.finish_table();
  return table;
}

void throw_too_many_runs(std::uint64_t rows) {
  throw TooLittleMemory(fmt::format(
      "this needs more memory than was allowed: the runs of its first {} symbols fill it", rows));
}

RunBwt as_run_bwt(RunTable table, const ByteCounts& counts, Kind kind,
                  std::optional<std::uint8_t> terminator) {
  if (table.strings() == 0) throw InvalidInput("there is no string in the input");
  Composition whole{.kind = kind, .strings = table.strings(), .counts = counts};
  whole.terminator = choose_terminator(whole, terminator);
  return {std::make_shared<RunTable>(std::move(table)), whole, Trust::verified};
}

void RunBatches::start_from(const Bwt& bwt) {
  start_from(table_of_runs(std::bind_front(for_each_run, std::cref(bwt)), bwt.composition()),
             bwt.composition().counts);
  if (bwt.trust() == Trust::unverified) piece_positions(table_, options_);
}

void RunBatches::start_from(RunTable table, const ByteCounts& counts) {
  table_ = std::move(table);
  counts_ = counts;
}

std::uint64_t RunBatches::batch_size(std::optional<std::uint64_t> room) const {
  // At this ratio, rewriting the table costs less than the search.
  constexpr std::uint64_t kSubrunsForEachNew = 3;
  constexpr std::uint64_t kLeastDefault = 1 << 20;
  const std::uint64_t wanted = k_ > 0 ? k_ : table_.subruns() / kSubrunsForEachNew + kLeastDefault;
  if (!room) return wanted;
  const unsigned symbols = table_.layout().codes - 1;
  const unsigned threads = options_.thread_count();
  // At worst each new row adds about a subrun, and six arrays are rounded up to huge pages.
  const auto bytes_for = [&](std::uint64_t k) {
    return table_.size_in_bytes() + RunTable::bytes_for(symbols, k, k) + Block::bytes_for(k) +
           BlockSorter::bytes_for(k, BlockSorter::Repeats::doubled, threads) +
           std::min<std::uint64_t>(*room / 8, 6 << 20);
  };
  std::uint64_t k = 0;
  for (std::uint64_t step = std::bit_floor(wanted); step > 0; step /= 2)
    k += k + step <= wanted && bytes_for(k + step) <= *room ? step : 0;
  // With a smaller batch, each new symbol would cost the copying of hundreds of runs.
  constexpr std::uint64_t kMostSubrunsForEachNew = 256;
  if (k < wanted && (k_ > 0 || k <= table_.subruns() / kMostSubrunsForEachNew))
    throw_too_many_runs(table_.rows());
  return k;
}

void RunBatches::widen_alphabet(const ByteCounts& counts) {
  const ByteCounts old = counts_;
  for (unsigned byte = 0; byte < counts.size(); ++byte) counts_[byte] += counts[byte];
  if (Composition{.counts = counts_}.symbols() + 1 == table_.layout().codes) return;
  workspace_.reset();
  table_ = recoded(table_, old, counts_);
}

// Reuses the current workspace if it is only a little smaller than `wanted`.
RunBatches::Workspace& RunBatches::workspace(std::uint64_t wanted, std::uint64_t most,
                                             std::uint64_t final_rows,
                                             BlockSorter::Repeats repeats) {
  const bool too_large = workspace_ && workspace_->capacity > most;
  if (workspace_ && !too_large && workspace_->most_rows >= final_rows &&
      4 * workspace_->capacity >= 3 * std::min(wanted, Block::most_suffixes(workspace_->most_rows)))
    return *workspace_;
  workspace_.reset();
  const std::uint64_t most_rows = std::min(kMostRows, 4 * final_rows);
  const std::uint64_t capacity =
      std::min(too_large ? wanted - wanted / 8 : wanted, Block::most_suffixes(most_rows));
  return workspace_.emplace(Workspace{most_rows, capacity,
                                      Block(most_rows, table_.layout().codes - 1, capacity),
                                      BlockSorter(capacity, repeats)});
}

void RunBatches::add(const Text& text, Side side, std::optional<std::uint64_t> room) {
  const std::uint64_t final_rows = table_.rows() + text.size();
  require_within_limit(final_rows);
  widen_alphabet(text.composition().counts);
  const std::uint64_t strings = table_.strings() + text.composition().strings;
  if (strings > 1) choose_terminator({.strings = strings, .counts = counts_}, {});
  SymbolCodes codes({.counts = counts_});
  if (!text.composition().terminator_is_also_a_symbol())
    codes.of_byte[text.composition().terminator] = 0;

  const std::uint64_t floor = side == Side::after ? table_.strings() : 0;
  std::uint64_t start = text.size();
  std::uint64_t hole = RunTable::kNoRow;
  unsigned old_first_code = 0;
  if (table_.rows() == 0) {
    // A block cannot hold a terminator beside 256 symbols.
    table_.insert(hole, 0, std::array{Insertion::pack(0, 0)}, 1);
    hole = 0;
    --start;
  }
  while (start > 0) {
    const std::uint64_t most = batch_size(room);
    Workspace& space =
        workspace(std::min(most, text.size()), most, final_rows,
                  room ? BlockSorter::Repeats::doubled : BlockSorter::Repeats::induced);
    Block& block = space.block;
    const std::uint64_t size = Block::next_size(space.capacity, table_.rows());
    block.resize(ceil_div(start, ceil_div(start, size)));
    start -= block.size();
    const unsigned threads = threads_for(block.size(), options_);
    block.load(text.source(), start, codes, threads);
    const std::uint64_t old_row = hole == RunTable::kNoRow ? 0 : hole - floor;
    name_suffixes(table_, floor, old_row, block, threads);
    block.name_old_suffix(old_row, old_first_code);
    const BlockSorter::Sorted sorted =
        space.sorter.sort(block, Block::key(table_.rows() - floor, codes.size()), threads);
    for (std::uint64_t& insertion : sorted.insertions) insertion += Insertion::pack(floor, 0);
    table_.insert(hole, block.code(block.size() - 1), sorted.insertions, threads);
    hole = floor + sorted.hole;
    old_first_code = block.code(0);
    options_.report_progress(text.size() - start, text.size());
  }
  for (unsigned code = 1; code < codes.size(); ++code) {
    if (table_.count(code) != counts_[codes.bytes[code]]) throw_changed_while_read("the text");
  }
}

RunBwt RunBatches::finish(Kind kind, std::optional<std::uint8_t> terminator) {
  workspace_.reset();
  return as_run_bwt(std::move(table_), counts_, kind, terminator);
}

}  // namespace bwtlab::detail
