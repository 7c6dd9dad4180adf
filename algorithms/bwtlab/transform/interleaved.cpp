#include "bwtlab/core/detail/simd.hpp"
#include "bwtlab/rank/detail/rank_support.hpp"
#include "bwtlab/transform/detail/cells.hpp"
#include "bwtlab/transform/detail/piece_links.hpp"
#include "bwtlab/transform/invert.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bwtlab/transform/interleaved.cpp"
#include <hwy/foreach_target.h>

#include "bwtlab/traversal/detail/lf_walk-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

// In the second walk, a row's number is the position of its suffix.
struct PlacedWalker {
  const std::uint64_t* positions;

  std::uint64_t start(std::uint64_t piece) const { return positions[piece]; }
  static void finish(std::uint64_t, std::uint64_t, std::uint64_t) {}
};

struct TextWriter : PlacedWalker {
  const Alphabet& alphabet;
  std::uint8_t terminator;
  std::uint8_t* text;

  void prefetch(std::uint64_t, std::uint64_t position) const {
    __builtin_prefetch(text + position - 1, 1);
  }
  void visit(std::uint64_t, std::uint64_t position, LfStep step) const {
    if (step.code != LfStep::kTerminator) {
      text[position - 1] = alphabet.byte(step.code);
    } else {
      text[(position == 0 ? alphabet.rows() : position) - 1] = terminator;
    }
  }
};

template <class Value>
struct SuffixWriter : PlacedWalker {
  bool by_row;
  Value* values;

  void prefetch(std::uint64_t row, std::uint64_t position) const {
    __builtin_prefetch(values + (by_row ? row : position), 1);
  }
  void visit(std::uint64_t row, std::uint64_t position, LfStep) const {
    values[by_row ? row : position] = static_cast<Value>(by_row ? position : row);
  }
};

template <class Rank>
void write_text(const Rank& rank, std::uint64_t first, std::uint64_t end,
                const std::uint64_t* positions, std::uint8_t terminator, std::uint8_t* text) {
  const TextWriter writer{{positions}, rank.alphabet(), terminator, text};
  walk_pieces(rank, LfPieces(rank.alphabet()), first, end, writer);
}

template <class Rank, class Value>
void write_suffixes(const Rank& rank, std::uint64_t first, std::uint64_t end,
                    const std::uint64_t* positions, SuffixOrder order, Value* values) {
  const SuffixWriter<Value> writer{{positions}, order == SuffixOrder::by_row, values};
  walk_pieces(rank, LfPieces(rank.alphabet()), first, end, writer);
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab {
namespace {

// Places the pieces, then calls `write(rank, first, end, positions)` for ranges of them.
template <class Write>
void walk_twice(const Bwt& bwt, const Options& options, Write&& write) {
  const detail::AnyRank any = detail::build_rank(bwt, options);
  options.begin_phase("link");
  const detail::Buffer<std::uint64_t> positions = detail::place_pieces(any, options);
  options.begin_phase("walk");
  const detail::LfPieces pieces(detail::alphabet_of(any));
  detail::for_each_range(pieces, options, [&](std::uint64_t first, std::uint64_t end) {
    std::visit([&](const auto& rank) { write(rank, first, end, positions.data()); }, any);
  });
}

}  // namespace

std::uint64_t interleaved_bytes(const Composition& composition, const Options& options) {
  // A position for each piece, and while they are linked up to six words more for each sampled one.
  const detail::LfPieces pieces((detail::Alphabet(composition)));
  return detail::rank_bytes(composition, options) +
         (pieces.size() + 6 * pieces.samples()) * sizeof(std::uint64_t);
}

Text unbwt_interleaved(const Bwt& bwt, const Options& options) {
  detail::Cells text(bwt.size());
  walk_twice(bwt, options, [&]<class Rank>(const Rank& rank, auto... range) {
    BWTLAB_DISPATCH(write_text<Rank>)(rank, range..., bwt.composition().terminator, text.data());
  });
  return detail::as_text(std::move(text), bwt);
}

IntArray suffix_array_interleaved(const Bwt& bwt, SuffixOrder order, const Options& options) {
  IntArray array = detail::array_of_positions(bwt.size(), options);
  walk_twice(bwt, options, [&]<class Rank>(const Rank& rank, auto... range) {
    array.with_values([&]<class Value>(Value* values) {
      BWTLAB_DISPATCH(write_suffixes<Rank, Value>)(rank, range..., order, values);
    });
  });
  return array;
}

}  // namespace bwtlab
#endif
