#include "bwtlab/transform/in_place.hpp"

#include "bwtlab/lcp/lcp.hpp"
#include "bwtlab/transform/bwt.hpp"
#include "bwtlab/transform/cells.hpp"
#include "bwtlab/transform/invert.hpp"

namespace bwtlab {

Bwt bwt_crochemore(const Text& text, const Options& options) {
  return transform_cells_by(text, options, in_place_bwt<std::uint8_t>);
}

BwtAndLcp bwt_lcp_louza_telles(const Text& text, const Options& options) {
  require_one_string(text);
  Cells cells = load(text.source());
  options.begin_phase("build");
  IntArray lcp(text.size(), resolve_width(options.bytes, text.size()));
  const InPlaceLcp result = lcp.with_values([&](auto* values) {
    return in_place_bwt_lcp(std::span(cells), std::span(values, text.size()));
  });
  Bwt bwt = as_bwt(std::move(cells), text, result.terminator_row);
  // Values that were cut off cannot tell the width needed; this finds it, and throws.
  if (!result.fits) lcp = lcp_wavefront(bwt, options);
  return {std::move(bwt), std::move(lcp)};
}

Text unbwt_crochemore(const Bwt& bwt, const Options& options) {
  return invert_cells_by(bwt, options, in_place_unbwt<std::uint8_t>);
}

Text unbwt_crochemore_random(const Bwt& bwt, const Options& options) {
  return invert_cells_by(bwt, options, [](std::span<std::uint8_t> cells, std::size_t row) {
    in_place_unbwt(without_tables(cells), row);
  });
}

Text unbwt_crochemore_deterministic(const Bwt& bwt, const Options& options) {
  return invert_cells_by(bwt, options, [](std::span<std::uint8_t> cells, std::size_t row) {
    in_place_unbwt_deterministic(cells, row);
  });
}

}  // namespace bwtlab
