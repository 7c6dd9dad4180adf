// The BWT of the text's end grows by a block of suffixes at a time, from right to left. The
// suffixes that it already has are the old ones, and the row of the longest is the hole.
//
// For BANANA with k = 3, the old suffixes #, A#, ANA# and NA# have the BWT AN_A. Backward search
// from the hole finds 4 of them below NANA#, and 3 below both ANANA# and BANANA#. Sorted, the new
// suffixes get the rows 6, 3 and 4. The block's last symbol fills the hole, which gives ANNB#AA.
#include <algorithm>
#include <memory>

#include "bwt/blockwise/block_search.hpp"
#include "bwt/blockwise/block_sorter.hpp"
#include "bwt/blockwise/blockwise.hpp"
#include "bwt/blockwise/segments.hpp"
#include "bwtlab/core/cores.hpp"
#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/detail/changed_input.hpp"
#include "bwtlab/core/int_array.hpp"
#include "bwtlab/lcp/lcp.hpp"
#include "bwtlab/transform/bwt.hpp"

namespace bwtlab {
namespace detail {
namespace {

std::uint64_t capacity_for(const Composition& composition, std::uint64_t k) {
  return std::min(k == 0 ? default_block_size(composition) : k, composition.size());
}

// A smaller k than the default is there to save memory.
BlockSorter::Repeats repeats_for(const Composition& composition, std::uint64_t k) {
  return k == 0 || k >= default_block_size(composition) ? BlockSorter::Repeats::induced
                                                        : BlockSorter::Repeats::doubled;
}

template <class Store>
Bwt add_blocks(const Text& text, std::uint64_t capacity, BlockSorter::Repeats repeats,
               const Options& options) {
  const Composition& composition = text.composition();
  const auto bwt = std::make_shared<Store>(composition);
  const SymbolCodes& codes = bwt->codes();
  Block block(text.size(), codes.size() - 1, capacity);
  BlockSorter sorter(capacity, repeats);
  const auto next_size = [&] { return Block::next_size(capacity, bwt->size()); };
  unsigned old_first_code = 0;
  const auto add_block = [&] {
    const unsigned threads = threads_for(block.size(), options);
    // Search: where each new suffix falls among the old ones.
    name_suffixes(*bwt, block, threads);
    block.name_old_suffix(bwt->hole(), old_first_code);
    // Sort: the order of those that fall in the same place.
    const std::uint64_t most_key = Block::key(bwt->size(), codes.size());
    const BlockSorter::Sorted sorted = sorter.sort(block, most_key, threads);
    // Merge: the block's last symbol fills the hole, and its first suffix gets the new one.
    bwt->grow(block.code(block.size() - 1), sorted.insertions, sorted.hole, block.spare_lines(),
              threads);
    old_first_code = block.code(0);
    options.report_progress(bwt->size(), text.size());
  };

  Segments segments(text, capacity);
  for (std::uint64_t start = text.size() - 1; start > segments.last_start(); add_block()) {
    block.resize(std::min(start - segments.last_start(), next_size()));
    start -= block.size();
    block.load(text.source(), start, codes, threads_for(block.size(), options));
  }
  for (std::vector<Segment> some; !(some = segments.next(next_size())).empty(); add_block())
    block.load(text.source(), some, codes, threads_for(next_size(), options));
  if (!bwt->has_counts(composition)) throw_changed_while_read("the text");
  return {bwt, composition, Trust::verified,
          composition.strings == 1 ? std::optional(bwt->hole()) : std::nullopt};
}

}  // namespace

bool fits_planes(const Composition& composition) { return PlaneBwt::suits(composition); }

std::uint64_t blockwise_passes(std::uint64_t n, std::uint64_t k) {
  // The first blocks are small, which adds a few dozen.
  return n / std::min({k, n, Block::most_suffixes(n)}) + 32;
}

}  // namespace detail

std::uint64_t default_block_size(const Composition& composition) {
  constexpr std::uint64_t kLeast = 200'000;
  const std::uint64_t n = composition.size();
  // A pass over bytes costs more than one over planes.
  if (!detail::fits_planes(composition)) return n / 48 + kLeast;
  // BCR takes the same k, and is fastest with all strings at once.
  return std::clamp(composition.strings, n / 64 + kLeast, n / 32 + kLeast);
}

Bwt bwt_blockwise(const Text& text, const Options& options, std::uint64_t k) {
  using namespace detail;
  options.begin_phase("build");
  const Composition& whole = text.composition();
  const std::uint64_t block = std::min(capacity_for(whole, k), Block::most_suffixes(text.size()));
  return (fits_planes(whole) ? add_blocks<PlaneBwt>
                             : add_blocks<ByteBwt>)(text, block, repeats_for(whole, k), options);
}

std::uint64_t bwt_blockwise_bytes(const Composition& composition, const Options& options,
                                  std::uint64_t k) {
  const std::uint64_t capacity = detail::capacity_for(composition, k);
  const unsigned threads = threads_for(capacity, options);
  const auto store_bytes =
      detail::fits_planes(composition) ? detail::PlaneBwt::bytes_for : detail::ByteBwt::bytes_for;
  return store_bytes(composition, threads) + detail::Block::bytes_for(capacity) +
         detail::BlockSorter::bytes_for(capacity, detail::repeats_for(composition, k), threads) +
         detail::Segments::bytes_for(composition);
}

BwtAndLcp bwt_lcp_blockwise_wavefront(const Text& text, const Options& options, std::uint64_t k) {
  resolve_width(options.bytes, text.size());
  Bwt bwt = bwt_blockwise(text, options, k);
  IntArray lcp = lcp_wavefront(bwt, options);
  return {std::move(bwt), std::move(lcp)};
}

}  // namespace bwtlab
