#include "lf_walks/shortcuts.hpp"

#include "rank/rank_support.hpp"

#include "lf_walks/lf_walk-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

struct ShortcutWalker {
  std::uint64_t strings;
  Shortcuts::Link* links;

  static std::uint64_t start(std::uint64_t) { return 0; }
  static void prefetch(std::uint64_t, std::uint64_t) {}
  static std::uint64_t visit(std::uint64_t, std::uint64_t number, LfStep) { return number; }
  void finish(std::uint64_t piece, std::uint64_t rows, std::uint64_t, std::uint64_t next) const {
    links[piece - strings] = {rows, next};
  }
};

template <class Rank>
void link_samples(const Rank& rank, const LfPieces& pieces, Shortcuts::Link* links) {
  const ShortcutWalker walker{pieces.strings(), links};
  walk_pieces(cursor_on(rank), pieces, pieces.strings(), pieces.size(), walker);
}

template <class Rank>
std::size_t find_rows(const Rank& rank, const LfPieces& pieces, const Shortcuts::Link* links,
                      std::uint64_t row, std::uint64_t stride, std::span<std::uint64_t> rows) {
  const auto cursor = cursor_on(rank);
  std::size_t found = 0;
  std::uint64_t steps = 0;
  do {
    if (steps++ % stride == 0) rows[found++] = row;
    const LfStep step = cursor.step(row);
    if (found == rows.size() || step.code == LfStep::kTerminator) return found;
    row = step.row;
  } while (!pieces.is_sampled(row));

  // Each remaining target is `short_by` steps from the first row of some piece.
  std::vector<std::uint64_t> short_by(rows.size());
  for (std::uint64_t piece = pieces.piece_at(row);
       piece != LfPieces::kNone && found < rows.size();) {
    const Shortcuts::Link link = links[piece - pieces.strings()];
    for (; found < rows.size() && found * stride < steps + link.rows; ++found) {
      rows[found] = pieces.first_row(piece);
      short_by[found] = found * stride - steps;
    }
    steps += link.rows;
    piece = link.next;
  }
  std::vector<std::size_t> walking;
  for (std::size_t at = 0; at < found; ++at) {
    if (short_by[at] > 0) walking.push_back(at);
  }
  for (std::uint64_t taken = 1; !walking.empty(); ++taken) {
    for (const std::size_t at : walking) cursor.prefetch_step(rows[at]);
    for (std::size_t lane = walking.size(); lane-- > 0;) {
      const std::size_t at = walking[lane];
      cursor.prefetch_symbol(rows[at] = cursor.step(rows[at]).row);
      if (short_by[at] != taken) continue;
      walking[lane] = walking.back();
      walking.pop_back();
    }
  }
  return found;
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {

std::size_t Shortcuts::find(std::uint64_t row, std::uint64_t stride,
                            std::span<std::uint64_t> rows) {
  const auto on_rank = [&]<class Rank>(const Rank& rank) {
    std::call_once(linked_, [&] {
      links_.resize(pieces_.samples());
      BWTLAB_DISPATCH(link_samples<Rank>)(rank, pieces_, links_.data());
    });
    return BWTLAB_DISPATCH(find_rows<Rank>)(rank, pieces_, links_.data(), row, stride, rows);
  };
  return std::visit(on_rank, rank_);
}

}  // namespace bwtlab::detail
#endif
