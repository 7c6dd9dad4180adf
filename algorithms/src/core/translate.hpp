#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace bwtlab::detail {

using ByteTable = std::array<std::uint8_t, 256>;

/// Replaces each byte b by table[b]. Fastest if most of the table's blocks of 16 are all 0.
void translate_bytes(std::span<std::uint8_t> bytes, const ByteTable& table);

}  // namespace bwtlab::detail
