#include "plan/bwt_plan.hpp"

#include "bwt/induced/induced.hpp"

namespace bwtlab::detail {

Method plain_method(const Composition& text, const Config& config) {
  // With fewer, a few codes tell few suffixes apart, and a rank is cheap.
  constexpr unsigned kLeastSymbols = 8;
  const bool suits = config.method == Method::induced ||
                     (config.method != Method::blockwise && config.k == 0 && config.epsilon == 0 &&
                      text.symbols() >= kLeastSymbols && !fits_planes(text));
  // If neither fits, the default is the one to be tried in spite of its estimate.
  const bool fits = !config.memory || usual_induced_bytes(text, {.threads = 1}) <= *config.memory ||
                    least_bwt_bytes(text, 0, {.threads = 1}) > *config.memory;
  return suits && fits && can_induce(text) ? Method::induced : Method::blockwise;
}

Bwt build_bwt_beside(Text&& text, std::uint64_t later, Config config) {
  config.epsilon = 0;
  // Only for `blockwise` is the size of the result known. Any other's is at most its peak.
  const Options options = options_of(config);
  if (config.memory &&
      later + bwt_blockwise_bytes(text.composition(), options, config.k) > *config.memory) {
    config.method = Method::blockwise;
    later = 0;
  }
  return build_bwt(std::move(text), with_less_memory(config, later));
}

std::uint64_t least_bwt_bytes(const Composition& text, std::uint64_t k, const Options& options) {
  return bwt_blockwise_bytes(text, options, k > 0 ? k : text.size() / kMostBlocks + 1);
}

std::uint64_t built_bwt_bytes(const Composition& text) {
  return bwt_blockwise_bytes(text, {.threads = 1}, 1);
}

}  // namespace bwtlab::detail
