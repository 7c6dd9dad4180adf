// LF steps and walks on a RunTable.
#pragma once

#include <cstdint>
#include <span>

#include "bwtlab/core/detail/bit_vector.hpp"
#include "lf_walks/piece_links.hpp"
#include "runs/run_table.hpp"

namespace bwtlab::detail {

/// The text position at which each piece starts. Throws as Chains does.
Buffer<std::uint64_t> piece_positions(const RunTable& table, const Options& options);

/// Decodes `pieces` into `out`, which holds the text from position `first` on. Bytes outside `out`
/// are dropped. `bytes` maps codes to bytes.
void read_pieces(const RunTable& table, std::span<const std::uint64_t> pieces,
                 const std::uint64_t* positions, const std::uint8_t* bytes, std::uint64_t first,
                 std::span<std::uint8_t> out);

/// Sets the bit of each row whose position is `first` or more.
BitVector rows_from_position(const RunTable& table, std::uint64_t first, const Options& options);

}  // namespace bwtlab::detail
