// The backward search of `blockwise`, on a RunTable.
#include "bwt/blockwise/block_search-inl.hpp"
#include "bwt/run_batches/run_batches.hpp"
#include "runs/run_cursor-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

// The rows from `floor` on, as a GrowingCursor.
struct UpperRows {
  static constexpr unsigned kMostCodes = 257;
  static constexpr bool kStepsAllLanes = true;

  RunCursor cursor;
  std::uint64_t floor;

  HWY_INLINE void prefetch(unsigned, std::uint64_t row) const { cursor.prefetch_step(floor + row); }
  HWY_INLINE std::uint64_t lf(std::size_t code, std::uint64_t row) const {
    return unless_terminator(code, cursor.lf(code, cursor.find(floor + row)) - floor);
  }

  // lf for each lane, with the code at its position.
  HWY_INLINE void step_all(std::span<Stretch> lanes, const std::uint8_t* text,
                           std::size_t code_offset) const {
    in_stages(
        cursor, lanes.size(),
        [&](std::size_t at) BWTLAB_INLINE_LAMBDA { return floor + lanes[at].row; },
        [&](std::size_t at, RunCursor::Spot spot) BWTLAB_INLINE_LAMBDA {
          const std::size_t code = text[lanes[at].position] + code_offset;
          lanes[at].row = unless_terminator(code, cursor.lf(code, spot) - floor);
          cursor.prefetch_directory(floor + lanes[at].row);
        });
  }
};

void search_runs(const RunTable& table, std::uint64_t floor, std::uint64_t hole, Block& block,
                 unsigned threads) {
  search_block(UpperRows{RunCursor(table), floor}, table.rows() - floor, hole, block, threads);
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {

void name_suffixes(const RunTable& table, std::uint64_t floor, std::uint64_t hole, Block& block,
                   unsigned threads) {
  BWTLAB_DISPATCH(search_runs)(table, floor, hole, block, threads);
}

}  // namespace bwtlab::detail
#endif
