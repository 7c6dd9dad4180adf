#pragma once

#include <variant>

#include "bwtlab/core/detail/parallel.hpp"
#include "bwtlab/core/options.hpp"
#include "bwtlab/core/strings.hpp"
#include "bwtlab/rank/detail/dna_blocks.hpp"
#include "bwtlab/rank/detail/sampled_bytes.hpp"

namespace bwtlab::detail {

using AnyRank = std::variant<DnaBlocks<4>, DnaBlocks<5>, SampledBytes>;

/// The most that build_rank takes.
inline std::uint64_t rank_bytes(const Composition& composition, const Options& options) {
  const std::uint64_t n = composition.size();
  const std::uint64_t staging = resolve_threads(options.threads) * (std::uint64_t{256} << 10);
  if (composition.symbols() > 5) return SampledBytes::bytes_for(composition);
  const unsigned rows =
      composition.symbols() <= 4 ? DnaBlocks<4>::kBlockRows : DnaBlocks<5>::kBlockRows;
  return (n / rows + 1) * sizeof(DnaBlock) + n / 4096 + staging;
}

inline const Alphabet& alphabet_of(const AnyRank& any) {
  return std::visit([](const auto& rank) -> const Alphabet& { return rank.alphabet(); }, any);
}

/// The fastest structure that holds the BWT's alphabet, built in the phase "rank".
inline AnyRank build_rank(const Bwt& bwt, const Options& options) {
  options.begin_phase("rank");
  const unsigned symbols = bwt.composition().symbols();
  const unsigned threads = resolve_threads(options.threads);
  if (symbols <= 4) return DnaBlocks<4>(bwt, threads);
  if (symbols == 5) return DnaBlocks<5>(bwt, threads);
  return SampledBytes(bwt, threads);
}

}  // namespace bwtlab::detail
