// Prezza and Rosone's traversals, one string at a time on one thread, on the structures that their
// paper has: DNA blocks for a stack on up to five symbols, and otherwise a wavelet matrix.
// They choose between ../belazzougui and ../beller.
//
// Prezza and Rosone, "Space-efficient construction of compressed suffix trees", Theoretical
// Computer Science 852, 2021, doi:10.1016/j.tcs.2020.11.024.
#pragma once

#include <array>
#include <cstdint>
#include <variant>

#include "bwtlab/core/options.hpp"
#include "bwtlab/traversal/visit.hpp"
#include "lcp/findings.hpp"
#include "rank/dna_blocks.hpp"
#include "rank/wavelet_levels.hpp"

namespace bwtlab::detail {

struct Containers {
  bool queue_for_nodes;
  bool queue_for_leaves;

  bool operator==(const Containers&) const = default;
};

/// `sigma` counts the terminator. Throws InvalidArgument for the wavefront.
Containers choose_containers(Traversal traversal, std::uint64_t n, std::uint64_t sigma);

/// Fills `findings` from one or two verified BWTs. `whole` describes their union.
template <unsigned Sides>
void traverse_as_paper(std::array<const Bwt*, Sides> bwts, const Composition& whole,
                       Traversal traversal, Findings& findings, const Options& options);

using PaperRank = std::variant<const DnaBlocks<4>*, const DnaBlocks<5>*, const WaveletLevels*>;

/// The same on a rank structure that is built already. A queue needs the wavelet matrix.
void traverse_built(PaperRank rank, Containers containers, Findings& findings,
                    const Options& options);

/// choose_containers for a matrix, which it verifies if need be. Throws InvalidInput for no BWT.
Containers verified_containers(const WaveletMatrix& bwt, Traversal traversal,
                               const Options& options);

/// traverse_as_paper on two matrices, which it first verifies.
void traverse_as_paper(const WaveletMatrix& first, const WaveletMatrix& second, Traversal traversal,
                       Findings& findings, const Options& options);

/// The same on one matrix.
void traverse_as_paper(const WaveletMatrix& bwt, Traversal traversal, Findings& findings,
                       const Options& options);

}  // namespace bwtlab::detail
