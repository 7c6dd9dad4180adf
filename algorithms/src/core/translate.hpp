#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace bwtlab::detail {

using ByteTable = std::array<std::uint8_t, 256>;

/// Replaces each byte with its entry. Fastest where few runs of 16 entries hold anything but 0.
void translate_bytes(std::span<std::uint8_t> bytes, const ByteTable& table);

}  // namespace bwtlab::detail
