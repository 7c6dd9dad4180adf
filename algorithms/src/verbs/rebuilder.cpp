#include "verbs/rebuilder.hpp"

#include "core/text_builder.hpp"
#include "merge/rounds.hpp"
#include "merge/runs.hpp"
#include "plan/run_plan.hpp"

namespace bwtlab::detail {
namespace {

Text strings_of(std::span<const Bwt> inputs, const Composition& whole, const Config& config) {
  options_of(config).begin_phase("walk");
  TextBuilder builder;
  for (std::size_t at = 0; at < inputs.size(); ++at) {
    builder.add_text(unbwt_interleaved(inputs[at], {.threads = config.threads}),
                     [](std::uint64_t) { return true; });
    options_of(config).report_progress(at + 1, inputs.size());
  }
  Text text = builder.finish(Kind::collection, whole.terminator);
  text.set_nature(whole.nature);
  return text;
}

}  // namespace

bool merge_rebuilds(std::span<const Bwt> inputs, const Config& config) {
  constexpr std::size_t kLeastInputs = 5;
  if (inputs.size() < kLeastInputs || config.batch != 0) return false;
  if (!config.memory) return true;
  // The strings take up to a byte a symbol, and more where they are very short.
  const Composition whole = union_of(inputs, config.terminator);
  const Options options = options_of(config);
  const std::uint64_t lcp_bytes = config.lcp ? lcp_wavefront_bytes(whole, options) : 0;
  return whole.size() + 2 * whole.strings + bwt_blockwise_bytes(whole, options) + lcp_bytes +
             unbwt_interleaved_bytes(whole, options) + plain_merge_bytes(whole, 3, options) <=
         *config.memory;
}

Merged merge_by_rebuilding(std::span<const Bwt> inputs, const Config& config) {
  require_inputs(inputs, options_of(config));
  const Composition whole = union_of(inputs, config.terminator);
  const std::size_t longest = longest_of(inputs);
  std::vector<std::span<const Bwt>> parts = {inputs};
  if (2 * inputs[longest].size() > whole.size())
    parts = {inputs.first(longest), inputs.subspan(longest, 1), inputs.subspan(longest + 1)};
  std::vector<Bwt> fewer;
  for (const std::span<const Bwt> part : parts) {
    if (part.size() == 1) fewer.push_back(part.front());
    if (part.size() <= 1) continue;
    fewer.push_back(build_bwt(strings_of(part, whole, config),
                              {.threads = config.threads,
                               .method = config.memory ? Method::blockwise : Method::automatic,
                               .observer = config.observer}));
  }
  Merged merged = fewer.size() == 1
                      ? Merged{fewer.front()}
                      : merge_wavefront(fewer, {config.lcp, whole.terminator}, options_of(config));
  merged.documents = nullptr;
  merged.bwt.set_nature(whole.nature);
  if (config.lcp && !merged.lcp) {
    merged.lcp = build_lcp(merged.bwt, {.threads = config.threads,
                                        .bytes = config.bytes,
                                        .method = config.memory ? Method::plain : Method::automatic,
                                        .observer = config.observer});
  }
  return merged;
}

}  // namespace bwtlab::detail
