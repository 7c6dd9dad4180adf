#include "bwtlab/transform/verify.hpp"

#include <atomic>
#include <vector>

#include "bwtlab/core/detail/parallel.hpp"
#include "bwtlab/core/detail/simd.hpp"
#include "bwtlab/core/error.hpp"
#include "bwtlab/rank/detail/rank_support.hpp"
#include "bwtlab/transform/detail/verified_rank.hpp"
#include "bwtlab/traversal/detail/lf_pieces.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bwtlab/transform/verify.cpp"
#include <hwy/foreach_target.h>

#include "bwtlab/traversal/detail/lf_walk-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

// Walks some pieces and returns their rows. `previous` gets, for each sampled piece that one of
// them leads to, the piece that leads there.
template <class Rank>
std::uint64_t link_pieces(const Rank& rank, const LfPieces& pieces, std::uint64_t first,
                          std::uint64_t end, std::uint64_t* previous) {
  std::uint64_t total = 0;
  walk_pieces(rank, pieces, first, end,
              [&](std::uint64_t piece, std::uint64_t rows, std::uint64_t next)
                  BWTLAB_INLINE_LAMBDA {
                    total += rows;
                    if (next != LfPieces::kNone) previous[next - pieces.strings()] = piece;
                  });
  return total;
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab {
namespace detail {
namespace {

// Whether following `previous` from every sampled piece ends at a string's end, not in a cycle.
bool all_lead_to_strings(std::vector<std::uint64_t>& previous, std::uint64_t strings) {
  for (std::uint64_t sample = 0; sample < previous.size(); ++sample) {
    // Each step points the piece at string 0, so that no piece is followed twice.
    std::uint64_t piece = std::exchange(previous[sample], 0);
    while (piece >= strings) {
      if (piece - strings == sample) return false;
      piece = std::exchange(previous[piece - strings], 0);
    }
  }
  return true;
}

template <class Rank>
void verify_rank(const Rank& rank, const Options& options) {
  constexpr std::uint64_t kPiecesPerTask = 4096;
  options.begin_phase("verify");
  const LfPieces pieces(rank.alphabet());
  const auto link = BWTLAB_DISPATCH(link_pieces<Rank>);
  std::vector<std::uint64_t> previous(pieces.samples());
  std::atomic<std::uint64_t> rows = 0;
  parallel_for(resolve_threads(options.threads), ceil_div(pieces.size(), kPiecesPerTask),
               [&](std::uint64_t task, unsigned thread) {
                 const std::uint64_t first = task * kPiecesPerTask;
                 const std::uint64_t end = std::min(pieces.size(), first + kPiecesPerTask);
                 rows += link(rank, pieces, first, end, previous.data());
                 if (thread == 0) options.report_progress(rows, rank.alphabet().rows());
               });
  if (rows != rank.alphabet().rows() || !all_lead_to_strings(previous, pieces.strings())) {
    throw InvalidInput("not a BWT: some of its rows form a cycle that belongs to no string");
  }
}

}  // namespace

AnyRank build_verified_rank(const Bwt& bwt, const Options& options) {
  AnyRank any = build_rank(bwt, options);
  if (bwt.trust() == Trust::unverified) {
    std::visit([&](const auto& rank) { verify_rank(rank, options); }, any);
  }
  return any;
}

}  // namespace detail

void verify(const Bwt& bwt, const Options& options) {
  if (bwt.trust() == Trust::unverified) detail::build_verified_rank(bwt, options);
}

}  // namespace bwtlab
#endif
