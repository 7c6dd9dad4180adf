// During the walk, a row's position is known only as a piece and the steps from its first row. Both
// are stored in the row's slot, and replaced by the position once the pieces are linked.
#include "suffix_array/row_positions.hpp"

#include "bwtlab/core/error.hpp"
#include "lf_walks/piece_links.hpp"

#include "lf_walks/lf_walk-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

struct RowNoter {
  Linker& linker;
  std::uint64_t* notes;
  unsigned shift;
  unsigned step_bits;
  // Receives the notes of unsampled rows, which avoids an unpredictable branch.
  std::uint64_t unused = 0;

  std::uint64_t start(std::uint64_t piece) const { return piece << step_bits; }
  static void prefetch(std::uint64_t, std::uint64_t) {}
  HWY_INLINE std::uint64_t visit(std::uint64_t row, std::uint64_t note, LfStep) {
    const std::array places = {&unused, notes + (row >> shift)};
    *places[(row & low_bits(shift)) == 0 ? 1 : 0] = note;
    return note + 1;
  }
  void finish(std::uint64_t piece, std::uint64_t rows, std::uint64_t, std::uint64_t next) const {
    if (rows >> step_bits != 0) throw Unsupported("a piece of this BWT is too long to be sampled");
    linker.link(piece, rows, next);
  }
};

void note_rows(const DnaBlocks<4>& rank, PieceRange range, Linker& linker, std::uint64_t* notes,
               unsigned shift, unsigned step_bits) {
  RowNoter noter{linker, notes, shift, step_bits};
  walk_pieces(cursor_on(rank), LfPieces(rank.alphabet()), range.first, range.end, noter);
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {

Buffer<std::uint64_t> positions_of_every(unsigned shift, const DnaBlocks<4>& rank,
                                         const Options& options) {
  const LfPieces pieces(rank.alphabet());
  const unsigned step_bits = std::countl_zero(pieces.size());
  Buffer<std::uint64_t> values(((pieces.rows() - 1) >> shift) + 1);
  const Buffer<std::uint64_t> starts =
      piece_positions(pieces, options, [&](PieceRange range, Linker& linker) {
        BWTLAB_DISPATCH(note_rows)(rank, range, linker, values.data(), shift, step_bits);
      });
  for (std::uint64_t& value : values)
    value = starts[value >> step_bits] - (value & low_bits(step_bits));
  return values;
}

}  // namespace bwtlab::detail
#endif
