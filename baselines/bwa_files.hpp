// bwa's packed text and BWT, for one string of A, C, G and T.
#pragma once

#include <filesystem>

#include "bwtlab/core/strings.hpp"

namespace bwtlab::baselines {

/// Four bases a byte, the first in the top bits, then a byte with the length modulo 4.
void store_pac(const Text& text, const std::filesystem::path& path);

/// Converts bwa's file to a byte a row. That file has the terminator's row and four counts, and
/// then the other rows, 16 to a 32-bit word from the top bits down.
void unpack_bwa(const std::filesystem::path& from, const Composition& whole,
                const std::filesystem::path& to);

}  // namespace bwtlab::baselines
