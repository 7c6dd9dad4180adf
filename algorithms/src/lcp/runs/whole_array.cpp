// The ChainNotes of the walk put the chains in text order. That gives the suffix array at the ends
// of subruns and of cells, and so Phi. Iterating Phi then fills many cells of rows at once.
#include <algorithm>
#include <atomic>

#include "bwtlab/core/detail/not_a_bwt.hpp"
#include "bwtlab/core/int_array.hpp"
#include "bwtlab/core/parallel.hpp"
#include "lcp/runs/lcp_levels.hpp"
#include "lcp/runs/run_lcp.hpp"
#include "runs/phi_map.hpp"

namespace bwtlab::detail {
namespace {

constexpr std::uint64_t kCellsAtOnce = 256;

struct PhiWalk {
  PhiMap phi;
  unsigned cell_shift;
  // The position of each cell's last row.
  Buffer<std::uint64_t> cell_ends;
};

PhiWalk plan_phi_walk(const RunTable& table, ChainNotes notes, std::uint64_t most_lcp) {
  const std::uint64_t subruns = table.subruns();
  const auto chain_of = [&](std::uint64_t note) { return note & low_bits(notes.chain_bits); };
  Buffer<std::uint32_t> ended_at(notes.starts.size());
  for (std::uint64_t subrun = 0; subrun < subruns; ++subrun)
    ended_at[chain_of(notes.heads[subrun])] = subrun;
  BitVector ends_string(subruns);
  std::uint64_t subrun = 0;
  table.for_each_subrun(0, table.rows(), [&](unsigned code, std::uint64_t, std::uint64_t) {
    if (code == 0) ends_string.set(subrun);
    ++subrun;
  });

  // Replaces each chain's first level by position + level, which is constant along the chain.
  const auto position_of = [&](std::uint64_t note) {
    return notes.starts[chain_of(note)] - (note >> notes.chain_bits);
  };
  Buffer<std::uint32_t> in_text_order(subruns);
  std::uint64_t left = subruns;
  for (std::uint64_t string = table.strings(), position = table.rows(); string-- > 0;) {
    for (std::uint64_t chain = subruns + string;;) {
      notes.starts[chain] += position - 1;
      chain = in_text_order[--left] = ended_at[chain];
      position = position_of(notes.heads[chain]);
      if (ends_string[chain]) break;
    }
  }
  if (left != 0) throw_not_a_bwt();
  ended_at = {};

  PhiWalk walk{PhiMap(table.rows(), subruns, most_lcp), table.sample_shift(),
               std::move(notes.cell_ends)};
  walk.cell_ends[(table.rows() - 1) >> walk.cell_shift] = notes.tails[subruns - 1];
  for (std::uint64_t& note : walk.cell_ends) note = position_of(note);
  for (std::uint64_t& note : notes.tails) note = position_of(note);
  for (std::uint64_t index = 0; const std::uint32_t own : in_text_order) {
    walk.phi.set(index++, position_of(notes.heads[own]), own == 0 ? 0 : notes.tails[own - 1],
                 notes.heads[own] >> notes.chain_bits);
  }
  walk.phi.finish();
  return walk;
}

// Writes the LCP values of `count` cells from cell `first` on. Each cell has `rows` rows.
template <class Value>
void fill_cells(const PhiWalk& walk, std::uint64_t first, std::uint64_t count, std::uint64_t rows,
                Value* out) {
  // Cells lie a power of two apart and would evict each other, so each is written a tile at a time.
  constexpr std::uint64_t kTileRows = 8;
  std::array<std::array<std::uint64_t, kCellsAtOnce>, kTileRows> tile;
  std::array<std::uint64_t, kCellsAtOnce> positions;
  std::copy_n(&walk.cell_ends[first], count, positions.begin());
  while (rows > 0) {
    const std::uint64_t taken = std::min(rows, kTileRows);
    rows -= taken;
    for (std::uint64_t row = taken; row-- > 0;)
      walk.phi.step({positions.data(), count}, tile[row].data());
    for (std::uint64_t cell = 0; cell < count; ++cell) {
      Value* const line = out + (cell << walk.cell_shift) + rows;
      __builtin_prefetch(line - kTileRows, 1);
      for (std::uint64_t row = 0; row < taken; ++row) line[row] = tile[row][cell];
    }
  }
}

std::uint64_t window_rows(unsigned cell_shift, unsigned width, unsigned threads) {
  return std::max<std::uint64_t>(kCellsAtOnce << cell_shift, ByteSink::kFastWrite / width) *
         threads;
}

}  // namespace

void stream_lcp_of_runs(const RunBwt& bwt, ByteSink& out, const Options& options) {
  const RunTable& table = *bwt.table();
  const std::uint64_t n = table.rows();
  const unsigned width = resolve_width(options.bytes, n);
  ChainNotes notes{};
  std::uint64_t most = 0;
  walk_levels(table,
              {.head = [&](std::uint64_t, RunValue visit) { most = visit.value; }, .notes = &notes},
              options);
  const PhiWalk walk = plan_phi_walk(table, std::move(notes), most);
  require_fit("LCP", most, width);

  options.begin_phase("write");
  const unsigned threads = options.thread_count();
  const unsigned shift = walk.cell_shift;
  // One window is written while the next is filled.
  std::vector<IntArray> windows;
  while (windows.size() < std::min(threads, 2U))
    windows.emplace_back(std::min(n, window_rows(shift, width, threads)), width);
  Bytes filled;
  for (std::uint64_t first = 0; first < n; first += windows[0].size()) {
    IntArray& window = windows[first / windows[0].size() % windows.size()];
    const std::uint64_t rows = std::min(window.size(), n - first);
    const std::uint64_t cells = rows >> shift;
    const std::uint64_t groups = ceil_div(cells, kCellsAtOnce);
    std::atomic<std::uint64_t> next = 0;
    run_on_threads(threads, [&](unsigned thread) {
      if (thread == 0) out.write(filled);
      window.with_values([&](auto* values) {
        for (std::uint64_t group = next++; group <= groups; group = next++) {
          const std::uint64_t cell = std::min(cells, group * kCellsAtOnce);
          const bool is_rest = group == groups;
          if (is_rest && rows == cells << shift) return;
          fill_cells(walk, (first >> shift) + cell,
                     is_rest ? 1 : std::min(kCellsAtOnce, cells - cell),
                     is_rest ? rows & low_bits(shift) : std::uint64_t{1} << shift,
                     values + (cell << shift));
        }
      });
    });
    filled = window.bytes().first(rows * width);
    options.report_progress(first + rows, n);
  }
  out.write(filled);
}

std::uint64_t stream_lcp_of_runs_bytes(std::uint64_t n, std::uint64_t subruns,
                                       const Options& options) {
  const unsigned width = resolve_width(options.bytes, n);
  const unsigned shift = RunTable::sample_shift(n, subruns);
  const std::uint64_t windows =
      2 * width * std::min(n, window_rows(shift, width, options.thread_count()));
  const std::uint64_t notes = (3 * subruns + (n >> shift)) * sizeof(std::uint64_t);
  return notes + std::max(walk_levels_bytes(subruns),
                          windows + 4 * subruns + PhiMap::bytes_for(n, subruns, n));
}

}  // namespace bwtlab::detail
