#include "lcp/prezza_rosone/paper_bwt.hpp"

#include "bwtlab/core/work.hpp"
#include "lf_walks/verified_rank.hpp"
#include "rank/rank_support.hpp"

#include "rank/bit_cursor-inl.hpp"
#include "rank/dna_cursor-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

template <class Rank>
PaperStep step_from(const Rank& rank, std::uint64_t row) {
  if constexpr (std::is_same_v<Rank, WaveletLevels>) {
    // Neighbours stay neighbours on the way down for as long as their bits agree.
    bool differs = false;
    for (const RankedBits& level : rank.levels()) {
      const BitCursor cursor(level);
      const bool bit = cursor.bit(row);
      differs |= (row == 0) | (cursor.bit(row - (row > 0 ? 1 : 0)) != bit);
      row = cursor.sorted_place(bit, row);
    }
    counted_work.ranks += rank.levels().size();
    return {row, row < rank.strings(), differs || row < rank.strings()};
  } else {
    const auto cursor = cursor_on(rank);
    const LfStep step = cursor.step(row);
    const bool ends = step.code == LfStep::kTerminator;
    counted_work.ranks += ends || row == 0 ? 1 : 2;
    return {step.row, ends, ends || row == 0 || cursor.step(row - 1).code != step.code};
  }
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {

template <class Rank>
void PaperBwt::use(const Rank& rank) {
  rank_ = &rank;
  step_ = std::bind_front(BWTLAB_DISPATCH(step_from<Rank>), std::cref(rank));
}

PaperBwt::PaperBwt(const Bwt& bwt, Traversal traversal, const Options& options)
    : size_(bwt.size()),
      strings_(bwt.composition().strings),
      containers_(choose_containers(traversal, size_, bwt.composition().symbols() + 1)) {
  verify(bwt, {.threads = 1, .observer = options.observer});
  options.begin_phase("rank");
  const Composition& whole = bwt.composition();
  if (whole.symbols() > 5 || containers_.queue_for_nodes || containers_.queue_for_leaves) {
    use(built_.emplace<WaveletLevels>(bwt, whole.counts));
  } else if (whole.symbols() == 5) {
    use(built_.emplace<DnaBlocks<5>>(bwt, whole.counts, 1));
  } else {
    use(built_.emplace<DnaBlocks<4>>(bwt, whole.counts, 1));
  }
}

PaperBwt::PaperBwt(const WaveletMatrix& bwt, Traversal traversal, const Options& options)
    : size_(bwt.size()),
      strings_(bwt.levels().strings()),
      containers_(verified_containers(bwt, traversal, options)) {
  use(bwt.levels());
}

}  // namespace bwtlab::detail
#endif
