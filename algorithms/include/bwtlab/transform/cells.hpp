// Helpers for algorithms that work in place on a buffer of plain bytes.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "bwtlab/core/detail/changed_input.hpp"
#include "bwtlab/core/error.hpp"
#include "bwtlab/core/int_array.hpp"
#include "bwtlab/core/options.hpp"
#include "bwtlab/core/sources.hpp"
#include "bwtlab/core/strings.hpp"

namespace bwtlab {

using Cells = Buffer<std::uint8_t>;

inline void require_one_string(const Strings& input, std::string_view who = "this algorithm") {
  if (input.composition().strings == 1) return;
  throw Unsupported(std::string(who) + " takes one text, not a collection");
}

/// `terminator_row` is kept only if there is one string.
inline Bwt as_bwt(Cells cells, const Text& text, std::uint64_t terminator_row) {
  const Composition& composition = text.composition();
  return {memory_source(std::move(cells), text.size()), composition, Trust::verified,
          composition.strings == 1 ? std::optional(terminator_row) : std::nullopt};
}

inline Text as_text(Cells cells, const Bwt& bwt) {
  return {memory_source(std::move(cells), bwt.size()), bwt.composition()};
}

/// For a BWT of one string, which `cells` holds.
inline std::uint64_t terminator_row(const Bwt& bwt, const Cells& cells) {
  if (bwt.terminator_row()) return *bwt.terminator_row();
  const auto* found = std::find(cells.begin(), cells.end(), bwt.composition().terminator);
  if (found == cells.end()) detail::throw_changed_while_read("the BWT");
  return found - cells.begin();
}

/// Runs `transform(cells)`, which gives the terminator's row, on a copy of one text.
Bwt transform_cells_by(const Text& text, const Options& options, const auto& transform) {
  require_one_string(text);
  Cells cells = load(text.source());
  options.begin_phase("build");
  const std::uint64_t row = transform(std::span<std::uint8_t>(cells));
  return as_bwt(std::move(cells), text, row);
}

/// Runs `invert(cells, terminator's row)` on a copy of the BWT of one text.
Text invert_cells_by(const Bwt& bwt, const Options& options, const auto& invert) {
  require_one_string(bwt);
  Cells cells = load(bwt.source());
  options.begin_phase("invert");
  invert(std::span<std::uint8_t>(cells), terminator_row(bwt, cells));
  return as_text(std::move(cells), bwt);
}

/// The same bytes as a type that the templates can only compare, since it indexes no table.
inline std::span<std::byte> without_tables(std::span<std::uint8_t> cells) {
  return std::as_writable_bytes(cells);
}

/// An array for rows or positions. Throws Unsupported if the width cannot hold them.
inline IntArray array_of_positions(std::uint64_t n, const Options& options) {
  const unsigned width = resolve_width(options.bytes, n);
  require_fit("suffix array", n - 1, width);
  return {n, width};
}

}  // namespace bwtlab
