#include <cstring>
#include <numeric>

#include "bwtlab/core/alphabet.hpp"
#include "bwtlab/transform/bwt.hpp"
#include "bwtlab/transform/cells.hpp"

#include "core/bytes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

// With a counter for each symbol, a round counts only equal symbols, and only before or after the
// newest terminator, whichever side is shorter. Returns that terminator's final row.
std::uint64_t transform_cells(std::span<std::uint8_t> cells, const Composition& composition,
                              const Options& options) {
  const std::uint64_t n = cells.size();
  const Alphabet alphabet(composition);
  ByteCounts added{};
  std::uint64_t strings = 1;
  std::uint64_t newest = n - 1;
  for (std::uint64_t start = n - 1; start-- > 0;) {
    const std::uint8_t byte = cells[start];
    // The terminator of an earlier string is smaller than every suffix so far.
    std::uint64_t place = start;
    if (composition.counts[byte] == 0) {
      ++strings;
    } else {
      const unsigned code = alphabet.code(byte);
      const std::uint64_t before = newest - start - 1;
      const std::uint64_t after = n - newest - 1;
      place += std::accumulate(added.begin(), added.begin() + code, strings);
      place += before <= after ? count_equal(&cells[start + 1], before, byte)
                               : added[code] - count_equal(&cells[newest] + 1, after, byte);
      ++added[code];
    }
    cells[newest] = byte;
    std::memmove(&cells[start], &cells[start + 1], place - start);
    cells[place] = composition.terminator;
    newest = place;
    // The work grows with the square of the length.
    if (start % 1024 == 0)
      options.report_progress((n - start) / 1024 * ((n - start) / 1024), n / 1024 * (n / 1024) + 1);
  }
  return newest;
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab {

Bwt bwt_crochemore_simd(const Text& text, const Options& options) {
  Cells cells = load(text.source());
  options.begin_phase("build");
  const std::uint64_t row = BWTLAB_DISPATCH(transform_cells)(cells, text.composition(), options);
  return as_bwt(std::move(cells), text, row);
}

}  // namespace bwtlab
#endif
