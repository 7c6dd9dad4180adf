// Louza and Telles, "Computing the BWT and the LCP array in constant space", IWOCA 2015. The
// algorithm is the public template in_place_bwt_lcp.
#include "bwtlab/lcp/lcp.hpp"
#include "bwtlab/transform/bwt.hpp"
#include "bwtlab/transform/cells.hpp"
#include "bwtlab/transform/in_place.hpp"

namespace bwtlab {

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

}  // namespace bwtlab
