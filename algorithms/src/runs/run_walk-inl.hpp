// LF walks on a RunTable that know each row's position.
#if defined(BWTLAB_RUN_WALK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_RUN_WALK_INL
#undef BWTLAB_RUN_WALK_INL
#else
#define BWTLAB_RUN_WALK_INL
#endif

#include "lf_walks/lf_walk-inl.hpp"
#include "lf_walks/piece_links.hpp"
#include "runs/run_cursor-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

// Calls `note(row, position, step)` with the text position of each row.
template <class Note>
struct PositionWalker {
  const std::uint64_t* positions;
  Note note;

  std::uint64_t start(std::uint64_t piece) const { return positions[piece]; }
  static void prefetch(std::uint64_t, std::uint64_t) {}
  HWY_INLINE std::uint64_t visit(std::uint64_t row, std::uint64_t position, RunStep step) const {
    note(row, position, step);
    return position - 1;
  }
  static void finish(std::uint64_t, std::uint64_t, std::uint64_t, std::uint64_t) {}
};

template <class Note>
HWY_INLINE void walk_positions(const RunTable& table, PieceRange range,
                               const std::uint64_t* positions, const std::uint64_t* list,
                               Note note) {
  const PositionWalker<Note> walker{positions, note};
  walk_pieces(RunCursor(table), table.pieces(), range.first, range.end, walker, list);
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
