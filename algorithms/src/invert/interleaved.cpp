#include "bwtlab/transform/cells.hpp"
#include "bwtlab/transform/invert.hpp"
#include "invert/piece_log.hpp"
#include "rank/rank_support.hpp"

#include "lf_walks/lf_walk-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

// Writes the text. The number that it carries is where the row's symbol goes in the log.
struct TextWalker {
  PieceLog& log;
  Linker& linker;
  unsigned thread;
  std::uint8_t* bytes;
  std::array<std::uint8_t, LfStep::kTerminator + 1> byte_of_code;

  std::uint64_t start(std::uint64_t piece) const { return log.open(piece, thread); }
  static void prefetch(std::uint64_t, std::uint64_t) {}
  HWY_INLINE std::uint64_t visit(std::uint64_t, std::uint64_t place, LfStep step) const {
    bytes[place] = byte_of_code[step.code];
    return HWY_LIKELY(place % PieceLog::kSlab != 0) ? place - 1 : log.continue_below(place);
  }
  void finish(std::uint64_t piece, std::uint64_t rows, std::uint64_t unused,
              std::uint64_t next) const {
    linker.link(piece, rows, next);
    log.close(unused, thread);
  }
};

// Writes the suffix array or its inverse. The number that it carries is the text position.
template <class Value>
struct SuffixWalker {
  const std::uint64_t* positions;
  bool by_row;
  Value* values;

  std::uint64_t start(std::uint64_t piece) const { return positions[piece]; }
  HWY_INLINE void prefetch(std::uint64_t row, std::uint64_t position) const {
    __builtin_prefetch(values + (by_row ? row : position), 1);
  }
  HWY_INLINE std::uint64_t visit(std::uint64_t row, std::uint64_t position, LfStep) const {
    values[by_row ? row : position] = static_cast<Value>(by_row ? position : row);
    return position - 1;
  }
  static void finish(std::uint64_t, std::uint64_t, std::uint64_t, std::uint64_t) {}
};

template <class Rank>
void log_text(const Rank& rank, PieceRange range, Linker& linker, PieceLog& log,
              std::uint8_t terminator) {
  TextWalker walker{log, linker, range.thread, log.bytes(), {}};
  for (unsigned code = 0; code < rank.alphabet().size(); ++code)
    walker.byte_of_code[code] = rank.alphabet().byte(code);
  walker.byte_of_code[LfStep::kTerminator] = terminator;
  walk_pieces(cursor_on(rank), LfPieces(rank.alphabet()), range.first, range.end, walker);
}

template <class Rank, class Value>
void write_suffixes(const Rank& rank, PieceRange range, const std::uint64_t* positions,
                    SuffixOrder order, Value* values) {
  const SuffixWalker<Value> walker{positions, order == SuffixOrder::by_row, values};
  walk_pieces(cursor_on(rank), LfPieces(rank.alphabet()), range.first, range.end, walker);
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab {
namespace {

using detail::Chains;
using detail::LfPieces;
using detail::PieceRange;

// The ranks, and up to six words for each sampled piece while they are linked.
std::uint64_t walk_bytes(const Composition& composition, const Options& options) {
  const std::uint64_t samples = LfPieces(Alphabet(composition)).samples();
  return detail::rank_bytes(composition, options) + 6 * samples * sizeof(std::uint64_t);
}

}  // namespace

std::uint64_t unbwt_interleaved_bytes(const Composition& composition, const Options& options) {
  return walk_bytes(composition, options) +
         detail::PieceLog::bytes_for(Alphabet(composition), options.thread_count());
}

std::uint64_t suffix_array_interleaved_bytes(const Composition& composition,
                                             const Options& options) {
  const std::uint64_t n = composition.size();
  return walk_bytes(composition, options) +
         LfPieces(Alphabet(composition)).size() * sizeof(std::uint64_t) +
         n * resolve_width(options.bytes, n);
}

Text unbwt_interleaved(const Bwt& bwt, const Options& options) {
  const Alphabet alphabet(bwt.composition());
  const std::uint8_t terminator = bwt.composition().terminator;
  const auto log = std::make_shared<detail::PieceLog>(alphabet, terminator, options.thread_count());
  const auto walk = [&]<class Rank>(const Rank& rank) {
    options.begin_phase("walk");
    return Chains(LfPieces(alphabet), options, log->lengths(),
                  [&](PieceRange range, detail::Linker& linker) {
                    BWTLAB_DISPATCH(log_text<Rank>)(rank, range, linker, *log, terminator);
                  });
  };
  const Chains chains = std::visit(walk, detail::build_rank(bwt, options));
  log->put_in_order(chains);
  return {log, bwt.composition()};
}

IntArray suffix_array_interleaved(const Bwt& bwt, SuffixOrder order, const Options& options) {
  IntArray array = array_of_positions(bwt.size(), options);
  const detail::AnyRank any = detail::build_rank(bwt, options);
  const LfPieces pieces(detail::alphabet_of(any));

  const Buffer<std::uint64_t> positions = detail::piece_positions(any, options);

  options.begin_phase("walk");
  const auto walk = [&]<class Rank>(const Rank& rank) {
    array.with_values([&]<class Value>(Value* values) {
      detail::for_each_range(pieces, options, [&](PieceRange range) {
        BWTLAB_DISPATCH(write_suffixes<Rank, Value>)(rank, range, positions.data(), order, values);
      });
    });
  };
  std::visit(walk, any);
  return array;
}

}  // namespace bwtlab
#endif
