#include "bwtlab/transform/in_place.hpp"

#include "bwtlab/transform/bwt.hpp"
#include "bwtlab/transform/cells.hpp"
#include "bwtlab/transform/invert.hpp"

namespace bwtlab {

Bwt bwt_crochemore(const Text& text, const Options& options) {
  return transform_cells_by(text, options, in_place_bwt<std::uint8_t>);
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
