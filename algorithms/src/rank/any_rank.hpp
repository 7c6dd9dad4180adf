#pragma once

#include <variant>

#include "bwtlab/core/options.hpp"
#include "bwtlab/core/parallel.hpp"
#include "bwtlab/core/strings.hpp"
#include "rank/dna_blocks.hpp"
#include "rank/rare_symbols.hpp"
#include "rank/sampled_bytes.hpp"

namespace bwtlab::detail {

using AnyRank = std::variant<DnaBlocks<4>, DnaBlocks<5>, DnaWithRareSymbols, SampledBytes>;

/// Whether build_rank packs it into about half a byte a symbol.
inline bool fits_dna_blocks(const Composition& composition) {
  return DnaWithRareSymbols::suits(composition);
}

/// The most that the result of build_rank takes.
inline std::uint64_t packed_bytes(const Composition& composition) {
  if (!fits_dna_blocks(composition)) return SampledBytes::bytes_for(composition);
  const std::uint64_t n = composition.size();
  const unsigned rows =
      composition.symbols() <= 4 ? DnaBlocks<4>::kBlockRows : DnaBlocks<5>::kBlockRows;
  return (n / rows + 1) * sizeof(DnaBlock) + n / 4096 +
         (composition.symbols() > 5 ? DnaWithRareSymbols::list_bytes(composition) : 0);
}

/// The most that build_rank takes while it works.
inline std::uint64_t rank_bytes(const Composition& composition, const Options& options) {
  constexpr std::uint64_t kChunkBytes = 256 << 10;
  const std::uint64_t staging =
      std::min(options.thread_count() * kChunkBytes, composition.size() + kChunkBytes);
  return packed_bytes(composition) + (fits_dna_blocks(composition) ? staging : 0);
}

inline const Alphabet& alphabet_of(const AnyRank& any) {
  return std::visit([](const auto& rank) -> const Alphabet& { return rank.alphabet(); }, any);
}

/// The fastest structure for the symbols of `whole`, which include the BWT's, built in the phase
/// "rank". BWTs built for the same `whole` get the same structure and the same codes.
inline AnyRank build_rank(const Bwt& bwt, const Composition& whole, const Options& options) {
  options.begin_phase("rank");
  const unsigned threads = options.thread_count();
  if (whole.symbols() <= 4) return DnaBlocks<4>(bwt, whole.counts, threads);
  if (whole.symbols() == 5) return DnaBlocks<5>(bwt, whole.counts, threads);
  if (fits_dna_blocks(whole)) return DnaWithRareSymbols(bwt, whole, threads);
  return SampledBytes(bwt, whole.counts, threads);
}

/// What build_rank gave for a BWT of `whole`, and then stored.
inline AnyRank read_rank(const Composition& whole, ArrayReader& in) {
  if (whole.symbols() <= 4) return DnaBlocks<4>(whole, whole.counts, in);
  if (whole.symbols() == 5) return DnaBlocks<5>(whole, whole.counts, in);
  if (fits_dna_blocks(whole)) return DnaWithRareSymbols(whole, in);
  return SampledBytes(whole, in);
}

/// The BWT that `rank` was built from. `terminator_row` is as for a Bwt.
Bwt bwt_in_rank(std::shared_ptr<const AnyRank> rank, const Composition& whole,
                std::optional<std::uint64_t> terminator_row);

inline AnyRank build_rank(const Bwt& bwt, const Options& options) {
  return build_rank(bwt, bwt.composition(), options);
}

}  // namespace bwtlab::detail
