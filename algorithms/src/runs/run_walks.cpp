#include "runs/run_walks.hpp"

#include <algorithm>
#include <vector>

#include "runs/run_walk-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

void lf_each(const RunTable& table, const std::uint16_t* codes, std::span<std::uint64_t> rows) {
  const RunCursor cursor(table);
  in_stages(
      cursor, rows.size(), [&](std::size_t at) BWTLAB_INLINE_LAMBDA { return rows[at]; },
      [&](std::size_t at, RunCursor::Spot spot)
          BWTLAB_INLINE_LAMBDA { rows[at] = cursor.lf(codes[at], spot); });
}

void step_each(const RunTable& table, std::span<const std::uint64_t> rows, RunStep* steps) {
  const RunCursor cursor(table);
  in_stages(
      cursor, rows.size(), [&](std::size_t at) BWTLAB_INLINE_LAMBDA { return rows[at]; },
      [&](std::size_t at, RunCursor::Spot spot)
          BWTLAB_INLINE_LAMBDA { steps[at] = cursor.look(rows[at], spot); },
      [&](std::size_t at, RunCursor::Spot spot) BWTLAB_INLINE_LAMBDA {
        cursor.prefetch_directory(steps[at].row = cursor.lf(steps[at], spot));
      });
}

void link_runs(const RunTable& table, PieceRange range, Linker& linker) {
  const LinkingWalker walker{linker};
  walk_pieces(RunCursor(table), table.pieces(), range.first, range.end, walker);
}

void read_listed(const RunTable& table, std::span<const std::uint64_t> pieces,
                 const std::uint64_t* positions, const std::uint8_t* bytes, std::uint64_t first,
                 std::span<std::uint8_t> out) {
  walk_positions(table, {0, pieces.size()}, positions, pieces.data(),
                 [=](std::uint64_t, std::uint64_t position, RunStep step) BWTLAB_INLINE_LAMBDA {
                   if (HWY_LIKELY(position - 1 - first < out.size()))
                     out[position - 1 - first] = bytes[(step.code + 1) % (LfStep::kTerminator + 1)];
                 });
}

void mark_from(const RunTable& table, PieceRange range, const std::uint64_t* positions,
               std::uint64_t first, BitVector& marks) {
  const BitSetter<true> setter(marks.words().data());
  walk_positions(table, range, positions, nullptr,
                 [=](std::uint64_t row, std::uint64_t position, RunStep)
                     BWTLAB_INLINE_LAMBDA { setter.set_if(row, position >= first ? 1 : 0); });
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {

void RunTable::lf(const std::uint16_t* codes, std::span<std::uint64_t> rows) const {
  BWTLAB_DISPATCH(lf_each)(*this, codes, rows);
}

void RunTable::step(std::span<const std::uint64_t> rows, RunStep* steps) const {
  BWTLAB_DISPATCH(step_each)(*this, rows, steps);
}

Buffer<std::uint64_t> piece_positions(const RunTable& table, const Options& options) {
  return piece_positions(table.pieces(), options, [&](PieceRange range, Linker& linker) {
    BWTLAB_DISPATCH(link_runs)(table, range, linker);
  });
}

void read_pieces(const RunTable& table, std::span<const std::uint64_t> pieces,
                 const std::uint64_t* positions, const std::uint8_t* bytes, std::uint64_t first,
                 std::span<std::uint8_t> out) {
  BWTLAB_DISPATCH(read_listed)(table, pieces, positions, bytes, first, out);
}

BitVector rows_from_position(const RunTable& table, std::uint64_t first, const Options& options) {
  const Buffer<std::uint64_t> positions = piece_positions(table, options);
  options.begin_phase("walk");
  BitVector marks(table.rows());
  for_each_range(table.pieces(), options, [&](PieceRange range) {
    BWTLAB_DISPATCH(mark_from)(table, range, positions.data(), first, marks);
  });
  return marks;
}

}  // namespace bwtlab::detail
#endif
