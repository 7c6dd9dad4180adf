// Making sure that strings are what an index will say they are.
#pragma once

#include <optional>

#include "bwtlab/bwtlab.hpp"

namespace bwtlab {

/// What the user says of a BWT.
struct Claim {
  std::optional<Strands> strands;
  std::optional<bool> is_dna;
};

/// Gives the BWT a Nature that has the claim. Both strands are checked against its strings, unless
/// it has them already. Throws InvalidInput if the claim is wrong, or if its strings may be both
/// strands and nobody says.
void apply_claim(Bwt& bwt, const Claim& claim, const Config& config);

/// Makes `config.index` and the input agree: it takes the input's Nature, its claim to both strands
/// is checked, and the input loses its lower case if that is folded.
void prepare_for_index(Text& text, Config& config);
void prepare_for_index(Bwt& bwt, Config& config);

}  // namespace bwtlab
