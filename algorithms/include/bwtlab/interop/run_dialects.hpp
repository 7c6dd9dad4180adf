// Other programs' run-length files; docs/other-tools.md describes them. A reader throws
// InvalidInput for a damaged file or one of over `most_rows`. Its result is not yet verified.
#pragma once

#include <optional>
#include <string_view>

#include "bwtlab/core/limits.hpp"
#include "bwtlab/runs/run_bwt.hpp"

namespace bwtlab {

/// ropebwt3's FMD. `symbols` are the bytes of its codes 1 to 5, in ascending order. The terminator
/// that is read is '$'.
RunBwt read_fmd(const ByteSource& file, std::string_view symbols,
                std::uint64_t most_rows = kMostRows);
void write_fmd(const Bwt& bwt, std::string_view symbols, ByteSink& file);

/// Unless `terminator` is given and occurs, it is the smallest byte of the file.
RunBwt read_grlbwt(const ByteSource& file, std::optional<std::uint8_t> terminator,
                   std::uint64_t most_rows = kMostRows);
void write_grlbwt(const Bwt& bwt, ByteSink& file);

/// A byte for each run, and five for its length.
RunBwt read_heads(const ByteSource& heads, const ByteSource& lengths,
                  std::optional<std::uint8_t> terminator, std::uint64_t most_rows = kMostRows);
void write_heads(const Bwt& bwt, ByteSink& heads, ByteSink& lengths);

}  // namespace bwtlab
