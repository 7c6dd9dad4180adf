// The functions of in_place.hpp, k symbols at a time: Theorem 3 of Crochemore, Grossi, Kärkkäinen
// and Landau, 2015, doi:10.1016/j.jda.2015.01.004. They take O((n^2 / k + n) log k) time and
// O(k sigma_k) words, where sigma_k is the most distinct symbols in k consecutive positions.
//
// A Symbol needs only `<` and to be copyable. std::uint8_t is looked up in tables instead. The
// terminator is identified by its position and is never compared. A k of 0 stands for n / 64, and k
// is capped at 2^31.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "bwtlab/core/error.hpp"
#include "bwtlab/core/options.hpp"
#include "bwtlab/core/work.hpp"
#include "bwtlab/transform/detail/batch_steps.hpp"
#include "bwtlab/transform/detail/in_place_steps.hpp"

namespace bwtlab {

/// The last cell is the terminator. Returns its row. Beyond the bound it takes O(n sigma_k) time,
/// to keep its counters.
template <class Symbol>
std::size_t batched_bwt(std::span<Symbol> cells, std::uint64_t k, const Options& options = {}) {
  if (cells.empty()) throw InvalidArgument("there must be a cell for the terminator");
  const detail::WorkingSpace space;
  std::uint64_t row = 0;
  k = detail::batch_size(cells.size(), k);
  for (std::uint64_t start = cells.size() - 1; start > 0;) {
    const std::uint64_t batch = std::min(start, k);
    std::vector<Symbol> symbols =
        detail::distinct_symbols<Symbol>(cells.subspan(start - batch, batch));
    if (symbols.size() >= detail::Breakpoints::kMostSymbols) {
      k = batch / 2;
      continue;
    }
    start -= batch;
    row = detail::add_batch(cells.subspan(start), batch, std::move(symbols), row);
    options.report_progress(cells.size() - start, cells.size());
  }
  return row;
}

/// Turns a BWT back into its text, with the terminator last. Beyond the bound it takes
/// O(n log sigma) expected time whenever a batch has a symbol that recent batches lacked. Throws
/// InvalidInput if the cells are no BWT; they are then left in some other order.
template <class Symbol>
void batched_unbwt(std::span<Symbol> cells, std::size_t terminator_row, std::uint64_t k,
                   const Options& options = {}) {
  detail::require_terminator_row(terminator_row, cells.size());
  const detail::WorkingSpace space;
  detail::BatchRemover<Symbol> remover(cells);
  for (std::uint64_t start = 0; start + 1 < cells.size();) {
    const std::uint64_t batch =
        std::min<std::uint64_t>(cells.size() - 1 - start, detail::batch_size(cells.size(), k));
    terminator_row = remover.remove(cells.subspan(start), batch, terminator_row);
    start += batch;
    options.report_progress(start, cells.size());
  }
}

}  // namespace bwtlab
