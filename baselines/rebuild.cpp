#include "baselines/rebuild.hpp"

#include "bwtlab/transform/cells.hpp"
#include "bwtlab/transform/invert.hpp"

namespace bwtlab::baselines {

Text strings_of(std::span<const Bwt> inputs, const Composition& whole, const Options& options) {
  Buffer<std::uint8_t> bytes(whole.size());
  std::uint8_t* next = bytes.data();
  for (const Bwt& input : inputs) {
    const std::span part(next, input.size());
    unbwt_interleaved(input, {.threads = options.threads, .observer = options.observer})
        .source()
        .read(0, part);
    if (input.composition().strings > 1)
      replace_byte(part, input.composition().terminator, whole.terminator);
    part.back() = whole.terminator;
    next += part.size();
  }
  return {memory_source(std::move(bytes), whole.size()), whole};
}

}  // namespace bwtlab::baselines
