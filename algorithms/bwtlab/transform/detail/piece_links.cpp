#include "bwtlab/transform/detail/piece_links.hpp"

#include <algorithm>
#include <atomic>

#include "bwtlab/core/detail/simd.hpp"
#include "bwtlab/rank/detail/rank_support.hpp"
#include "bwtlab/transform/detail/not_a_bwt.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bwtlab/transform/detail/piece_links.cpp"
#include <hwy/foreach_target.h>

#include "bwtlab/traversal/detail/lf_walk-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

struct Linker {
  std::uint64_t strings;
  std::uint64_t* previous;
  std::uint64_t* lengths;
  std::uint64_t rows = 0;

  static std::uint64_t start(std::uint64_t) { return 0; }
  static void prefetch(std::uint64_t, std::uint64_t) {}
  static void visit(std::uint64_t, std::uint64_t, LfStep) {}
  void finish(std::uint64_t piece, std::uint64_t number, std::uint64_t next) {
    rows -= number;
    if (lengths != nullptr) lengths[piece] = -number;
    if (next != LfPieces::kNone) previous[next - strings] = piece;
  }
};

// Walks some pieces and returns their rows. `previous` gets, for each sampled piece that one of
// them leads to, the piece that leads there. `lengths` may be null.
template <class Rank>
std::uint64_t link_range(const Rank& rank, std::uint64_t first, std::uint64_t end,
                         std::uint64_t* previous, std::uint64_t* lengths) {
  Linker linker{rank.alphabet().strings(), previous, lengths};
  walk_pieces(rank, LfPieces(rank.alphabet()), first, end, linker);
  return linker.rows;
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {
namespace {

// The sampled pieces of each string, in the order LF meets them.
class Chains {
 public:
  Chains(const AnyRank& any, const Options& options, std::uint64_t* lengths)
      : strings_(alphabet_of(any).strings()) {
    const LfPieces pieces(alphabet_of(any));
    std::vector<std::uint64_t> previous(pieces.samples());
    std::atomic<std::uint64_t> rows = 0;
    const auto link = [&]<class Rank>(const Rank& rank) {
      for_each_range(pieces, options, [&](std::uint64_t first, std::uint64_t end) {
        rows += BWTLAB_DISPATCH(link_range<Rank>)(rank, first, end, previous.data(), lengths);
      });
    };
    std::visit(link, any);

    next_.assign(pieces.samples(), LfPieces::kNone);
    for (std::uint64_t sample = 0; sample < pieces.samples(); ++sample) {
      if (previous[sample] < strings_) {
        heads_.emplace_back(previous[sample], strings_ + sample);
      } else {
        next_[previous[sample] - strings_] = strings_ + sample;
      }
    }
    std::sort(heads_.begin(), heads_.end());
    std::uint64_t reached = 0;
    for (const auto& head : heads_) follow(head.second, [&](std::uint64_t) { ++reached; });
    // A cycle either holds a sampled row, which no string reaches, or has rows that no piece has.
    if (rows != alphabet_of(any).rows() || reached != pieces.samples()) throw_not_a_bwt();
  }

  // Calls `visit(piece)` for all pieces: the last string's first, each from its end to its start.
  template <class Visit>
  void for_each_backward(Visit&& visit) const {
    auto head = heads_.rbegin();
    for (std::uint64_t string = strings_; string-- > 0;) {
      visit(string);
      if (head != heads_.rend() && head->first == string) follow(head++->second, visit);
    }
  }

 private:
  template <class Visit>
  void follow(std::uint64_t piece, Visit&& visit) const {
    for (; piece != LfPieces::kNone; piece = next_[piece - strings_]) visit(piece);
  }

  std::uint64_t strings_;
  std::vector<std::uint64_t> next_;
  // Only the strings that meet a sampled row, each with the first such piece.
  std::vector<std::pair<std::uint64_t, std::uint64_t>> heads_;
};

}  // namespace

void for_each_range(const LfPieces& pieces, const Options& options,
                    const std::function<void(std::uint64_t, std::uint64_t)>& walk) {
  constexpr std::uint64_t kPiecesPerRange = 2048;
  const std::uint64_t ranges = ceil_div(pieces.size(), kPiecesPerRange);
  parallel_for(resolve_threads(options.threads), ranges, [&](std::uint64_t range, unsigned thread) {
    walk(range * kPiecesPerRange, std::min(pieces.size(), (range + 1) * kPiecesPerRange));
    if (thread == 0) options.report_progress(range + 1, ranges);
  });
}

void require_whole_strings(const AnyRank& rank, const Options& options) {
  const Chains checked(rank, options, nullptr);
}

Buffer<std::uint64_t> place_pieces(const AnyRank& rank, const Options& options) {
  Buffer<std::uint64_t> numbers(LfPieces(alphabet_of(rank)).size());
  std::uint64_t position = alphabet_of(rank).rows() - 1;
  // Each piece's length gives way to its position.
  Chains(rank, options, numbers.data()).for_each_backward([&](std::uint64_t piece) {
    position -= std::exchange(numbers[piece], position);
  });
  return numbers;
}

}  // namespace bwtlab::detail
#endif
