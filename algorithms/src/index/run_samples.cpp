#include "index/run_index.hpp"
#include "index/sample_walker.hpp"
#include "runs/run_walk-inl.hpp"
#include "runs/run_walks.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

void sample_runs(const RunTable& table, PieceRange range, const std::uint64_t* positions,
                 Samples& samples, SubrunPositions& found) {
  const SampleWalker regular(positions, samples);
  walk_positions(table, range, positions, nullptr,
                 [&](std::uint64_t row, std::uint64_t position, RunStep step) BWTLAB_INLINE_LAMBDA {
                   regular.visit(row, position, step);
                   if (HWY_UNLIKELY(step.is_head)) found.heads.fill<true>(step.subrun, position);
                   if (HWY_UNLIKELY(step.is_tail)) found.tails.fill<true>(step.subrun, position);
                 });
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {

SubrunPositions sample_subruns(const RunTable& table, Samples& samples, const Options& options) {
  const Buffer<std::uint64_t> positions = piece_positions(table, options);
  options.begin_phase("sample");
  samples.set_starts(positions.data());
  const unsigned width = PackedArray::width_for(table.rows());
  SubrunPositions found{{table.subruns(), width}, {table.subruns(), width}};
  for_each_range(table.pieces(), options, [&](PieceRange range) {
    BWTLAB_DISPATCH(sample_runs)(table, range, positions.data(), samples, found);
  });
  return found;
}

}  // namespace bwtlab::detail
#endif
