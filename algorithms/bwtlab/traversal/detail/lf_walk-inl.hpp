#if defined(BWTLAB_LF_WALK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_LF_WALK_INL
#undef BWTLAB_LF_WALK_INL
#else
#define BWTLAB_LF_WALK_INL
#endif

#include "bwtlab/rank/detail/dna_cursor-inl.hpp"
#include "bwtlab/rank/detail/sampled_cursor-inl.hpp"
#include "bwtlab/traversal/detail/lf_pieces.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

/// Walks the pieces from `first` to before `end`, many at a time. For each it calls
/// `finish(piece, rows, next)`, where `next` is the piece that follows or LfPieces::kNone.
template <class Rank, class Finish>
HWY_INLINE void walk_pieces(const Rank& rank, const LfPieces pieces, std::uint64_t first,
                            std::uint64_t end, Finish&& finish) {
  struct Lane {
    std::uint64_t row;
    std::uint64_t rows;
    std::uint64_t piece;
  };
  const auto cursor = cursor_on(rank);
  std::array<Lane, 48> lanes;
  std::size_t active = 0;
  const auto start = [&](Lane& lane) BWTLAB_INLINE_LAMBDA {
    lane = {pieces.first_row(first), 0, first};
    ++first;
    cursor.prefetch(lane.row);
  };
  while (active < lanes.size() && first < end) start(lanes[active++]);
  while (active > 0) {
    for (std::size_t at = 0; at < active; ++at) {
      Lane& lane = lanes[at];
      const LfStep step = cursor.step(lane.row);
      ++lane.rows;
      const bool terminated = step.code == LfStep::kTerminator;
      if (HWY_LIKELY(!terminated && !pieces.is_sampled(step.row))) {
        lane.row = step.row;
        cursor.prefetch(step.row);
        continue;
      }
      finish(lane.piece, lane.rows, terminated ? LfPieces::kNone : pieces.piece_at(step.row));
      if (first < end) {
        start(lane);
      } else {
        lane = lanes[--active];
      }
    }
  }
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
