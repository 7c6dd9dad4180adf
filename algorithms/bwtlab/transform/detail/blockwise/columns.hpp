// Short reads go in column by column, as in Bauer, Cox and Rosone's BCR: the last symbols of many
// strings, then the ones before, and so on. LF keeps their rows in order, so nothing is sorted and
// the BWT is read from end to end.
#pragma once

#include <array>
#include <cstdint>

#include "bwtlab/core/options.hpp"
#include "bwtlab/transform/detail/blockwise/plane_bwt.hpp"

namespace bwtlab::detail {

/// A number for each code of a PlaneBwt.
using PerCode = std::array<std::uint64_t, 8>;

/// A bound on the working memory for each string of a group.
inline constexpr std::uint64_t kColumnBytes = 36;

/// Builds the whole BWT in groups of at most `group` strings. If a string is too long, or that
/// would take more than `most_passes` passes over the BWT, it returns false and leaves `bwt` as it
/// was.
bool build_by_columns(const Text& text, std::uint64_t group, std::uint64_t most_passes,
                      PlaneBwt& bwt, const Options& options);

}  // namespace bwtlab::detail
