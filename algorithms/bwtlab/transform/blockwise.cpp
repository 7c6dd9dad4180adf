#include <algorithm>
#include <memory>

#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/detail/parallel.hpp"
#include "bwtlab/core/detail/width.hpp"
#include "bwtlab/core/error.hpp"
#include "bwtlab/lcp/lcp.hpp"
#include "bwtlab/transform/bwt.hpp"
#include "bwtlab/transform/detail/blockwise/block_search.hpp"
#include "bwtlab/transform/detail/blockwise/block_sorter.hpp"

namespace bwtlab {
namespace detail {
namespace {

// Less work than this is not worth waking a thread for.
constexpr std::uint64_t kSuffixesAThread = 2048;

std::uint64_t capacity_for(std::uint64_t n, std::uint64_t k) {
  return std::min({k == 0 ? default_block_size(n) : k, n, Block::most_suffixes(n)});
}

unsigned threads_for(std::uint64_t suffixes, const Options& options) {
  return std::clamp<std::uint64_t>(suffixes / kSuffixesAThread, 1,
                                   resolve_threads(options.threads));
}

// Turns sorted items into the rows to insert, and returns that of the block's first suffix.
std::uint64_t make_insertions(std::span<std::uint64_t> items, Block& block,
                              const SymbolCodes& codes, unsigned threads) {
  std::uint64_t hole = 0;
  parallel_for(threads, threads, [&](std::uint64_t part, unsigned) {
    constexpr std::uint64_t kLookahead = 32;
    const std::uint8_t* const text = block.text();
    const std::uint64_t position_mask = low_bits(block.low_bits());
    const unsigned key_shift = block.key_shift();
    const std::uint64_t end = items.size() * (part + 1) / threads;
    for (std::uint64_t at = items.size() * part / threads; at < end; ++at) {
      __builtin_prefetch(text + (items[std::min(at + kLookahead, end - 1)] & position_mask));
      const std::uint64_t position = items[at] & position_mask;
      const std::uint64_t row = (items[at] >> key_shift) - codes.of_byte[text[position]] + at;
      items[at] = Insertion::pack(row, position == 0 ? 0 : codes.of_byte[text[position - 1]]);
      if (position == 0) hole = row;
    }
  });
  return hole;
}

template <class Store>
Bwt build(const Text& text, const Options& options, std::uint64_t k) {
  const std::uint64_t n = text.size();
  const std::uint64_t capacity = capacity_for(n, k);
  const auto bwt = std::make_shared<Store>(text.composition());
  const SymbolCodes& codes = bwt->codes();
  Block block(n, capacity);
  BlockSorter sorter(capacity);
  unsigned old_first_code = 0;
  for (std::uint64_t start = n - 1; start > 0;) {
    // While the old suffixes are few they would leave many ties, and a pass over them is cheap.
    block.resize(std::min({start, capacity, bwt->size() / 8 + 1024}));
    start -= block.size();
    const unsigned threads = threads_for(block.size(), options);
    text.source().read(start, {block.text(), block.size()});
    name_suffixes(*bwt, block, threads);
    block.names()[block.size()] = (2 * (bwt->hole() + old_first_code) + 1) << block.low_bits();
    const std::span<std::uint64_t> items = sorter.sort(block, bwt->size() + codes.size(), threads);
    const std::uint64_t hole = make_insertions(items, block, codes, threads);
    bwt->grow(codes.of_byte[block.text()[block.size() - 1]], items, hole, threads);
    old_first_code = codes.of_byte[block.text()[0]];
    options.report_progress(n - start, n);
  }
  if (!bwt->has_counts(text.composition()))
    throw InvalidInput("the text changed while it was being read");
  const bool one_string = text.composition().strings == 1;
  return {bwt, text.composition(), Trust::verified,
          one_string ? std::optional(bwt->hole()) : std::nullopt};
}

bool fits_planes(const Composition& composition) {
  return composition.symbols() <= PlaneBwt::kMostSymbols;
}

}  // namespace
}  // namespace detail

std::uint64_t default_block_size(std::uint64_t n) { return n / 64 + (256 << 10); }

Bwt bwt_blockwise(const Text& text, const Options& options, std::uint64_t k) {
  options.begin_phase("build");
  return detail::fits_planes(text.composition()) ? detail::build<detail::PlaneBwt>(text, options, k)
                                                 : detail::build<detail::ByteBwt>(text, options, k);
}

std::uint64_t bwt_blockwise_bytes(const Composition& composition, const Options& options,
                                  std::uint64_t k) {
  const std::uint64_t capacity = detail::capacity_for(composition.size(), k);
  const unsigned threads = detail::threads_for(capacity, options);
  const auto store_bytes =
      detail::fits_planes(composition) ? detail::PlaneBwt::bytes_for : detail::ByteBwt::bytes_for;
  return store_bytes(composition, capacity, threads) + detail::Block::bytes_for(capacity) +
         detail::BlockSorter::bytes_for(capacity, threads);
}

BwtAndLcp bwt_lcp_blockwise_wavefront(const Text& text, const Options& options, std::uint64_t k) {
  detail::resolve_width(options.bytes, text.size());
  Bwt bwt = bwt_blockwise(text, options, k);
  IntArray lcp = lcp_wavefront(bwt, options);
  return {std::move(bwt), std::move(lcp)};
}

}  // namespace bwtlab
