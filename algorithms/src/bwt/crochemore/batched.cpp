#include "bwtlab/transform/batched.hpp"
#include "bwtlab/transform/bwt.hpp"
#include "bwtlab/transform/cells.hpp"
#include "bwtlab/transform/invert.hpp"

namespace bwtlab {

std::uint64_t crochemore_batched_bytes(const Composition& composition, std::uint64_t k) {
  const std::uint64_t n = composition.size();
  const std::uint64_t batch = detail::batch_size(n, k);
  const unsigned symbols = composition.symbols();
  const std::uint64_t segments = std::min(batch, n / detail::least_segment(symbols)) + 2;
  return n + segments * symbols * sizeof(std::uint64_t) +
         detail::Breakpoints::bytes_for(batch + 1, symbols + 1);
}

Bwt bwt_crochemore_batched(const Text& text, const Options& options, std::uint64_t k) {
  return transform_cells_by(
      text, options, [&](std::span<std::uint8_t> cells) { return batched_bwt(cells, k, options); });
}

Text unbwt_crochemore_batched(const Bwt& bwt, const Options& options, std::uint64_t k) {
  return invert_cells_by(bwt, options, [&](std::span<std::uint8_t> cells, std::size_t row) {
    batched_unbwt(cells, row, k, options);
  });
}

Bwt bwt_crochemore_comparisons(const Text& text, const Options& options, std::uint64_t k) {
  return transform_cells_by(text, options, [&](std::span<std::uint8_t> cells) {
    return batched_bwt(without_tables(cells), k, options);
  });
}

Text unbwt_crochemore_comparisons(const Bwt& bwt, const Options& options, std::uint64_t k) {
  return invert_cells_by(bwt, options, [&](std::span<std::uint8_t> cells, std::size_t row) {
    batched_unbwt(without_tables(cells), row, k, options);
  });
}

}  // namespace bwtlab
