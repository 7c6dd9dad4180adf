#pragma once

#include <variant>

#include "bwtlab/core/detail/parallel.hpp"
#include "bwtlab/core/options.hpp"
#include "bwtlab/core/strings.hpp"
#include "bwtlab/rank/detail/dna_blocks.hpp"
#include "bwtlab/rank/detail/sampled_bytes.hpp"

namespace bwtlab::detail {

using AnyRank = std::variant<DnaBlocks<4>, DnaBlocks<5>, SampledBytes>;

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
