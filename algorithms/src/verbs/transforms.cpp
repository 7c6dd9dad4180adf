// The verbs that lead from strings to their BWT and its arrays, and back.
#include <fmt/format.h>

#include "bwt/induced/induced.hpp"
#include "invert/runs.hpp"
#include "lcp/runs/run_lcp.hpp"
#include "lcp/wavefront/lcp_methods.hpp"
#include "merge/merge_methods.hpp"
#include "merge/rounds.hpp"
#include "merge/runs.hpp"
#include "plan/bwt_plan.hpp"
#include "plan/run_plan.hpp"
#include "runs/run_table.hpp"
#include "verbs/cap.hpp"
#include "verbs/gatherer.hpp"
#include "verbs/rebuilder.hpp"

namespace bwtlab {
namespace {

using detail::as_step;
using detail::Budget;
using detail::with_less_memory;
using detail::within_cap;

std::uint64_t array_bytes(const Composition& whole, const Config& config) {
  return whole.size() * resolve_width(config.bytes, whole.size());
}

std::uint64_t lcp_batch(const Config& config) {
  return config.batch == 0 ? kDefaultWavefrontBatch : config.batch;
}

void stream_lcp(const Bwt& bwt, ByteSink& out, const Budget& budget, std::uint64_t held_bytes,
                const Config& config) {
  detail::stream_lcp(
      bwt, [&](Bytes bytes) { out.write(bytes); }, detail::Sweeps::allowed, budget.options(),
      held_bytes, lcp_batch(config));
}

detail::Sweeps sweeps_beside(std::uint64_t bytes, std::uint64_t n, const Config& config) {
  return !config.memory || bytes + detail::sweep_bytes(n) <= *config.memory
             ? detail::Sweeps::allowed
             : detail::Sweeps::off;
}

void stream_lcp_of_runs(const Bwt& bwt, ByteSink& out, const Config& config,
                        std::uint64_t other_bytes) {
  const auto bytes_for = std::bind_front(detail::stream_lcp_of_runs_bytes, bwt.size());
  const RunBwt runs = detail::runs_within(bwt, config, [&](std::uint64_t subruns) {
    return other_bytes + bytes_for(subruns, Options{.threads = 1, .bytes = config.bytes});
  });
  Budget budget(
      with_less_memory(config, other_bytes + (is_held_as_runs(bwt) ? 0 : runs.size_in_bytes())));
  budget.fit_threads(std::bind_front(bytes_for, runs.table()->subruns()));
  detail::stream_lcp_of_runs(runs, out, budget.options());
}

class ArraySink final : public ByteSink {
 public:
  explicit ArraySink(IntArray& array) : next_(array.bytes().data()) {}

 private:
  void take(Bytes bytes) override { next_ = std::copy(bytes.begin(), bytes.end(), next_); }

  std::uint8_t* next_;
};

detail::Afterwards afterwards(const Text& text) {
  return text.shares_source() ? detail::Afterwards::used : detail::Afterwards::unused;
}

Bwt add_blocks(const Text& text, const Config& config) {
  const Composition& whole = text.composition();
  Budget budget(config);
  if (const auto bytes = detail::bytes_by_columns(text, afterwards(text));
      bytes && config.memory && config.k == 0 && config.epsilon == 0) {
    if (*bytes <= *config.memory)
      return detail::build_blockwise(text, afterwards(text), budget.options(), 0);
    if (*bytes <= detail::least_bwt_bytes(whole, 0, {.threads = 1})) throw NeedsMemory(*bytes);
  }
  budget.fit_threads(std::bind_front(detail::least_bwt_bytes, whole, config.k));
  // Blocks beyond the default are no faster, so a generous cap is not used up.
  const std::uint64_t most = config.epsilon > 0 ? whole.size() : default_block_size(whole);
  const std::uint64_t k = budget.choose_k(whole.size(), most, [&](std::uint64_t tried) {
    return bwt_blockwise_bytes(whole, budget.options(), tried);
  });
  if (config.warn && k > 0 && whole.size() / k > 2 * detail::kMostBlocks) {
    config.warn(
        fmt::format("k = {} takes {} passes over the BWT. A larger k or epsilon is far faster.", k,
                    whole.size() / k));
  }
  return detail::build_blockwise(text, afterwards(text), budget.options(), k);
}

std::optional<Bwt> induce(const Text& text, const Config& config, detail::ComparedLcp* lcp) {
  if (detail::plain_method(text.composition(), config) != Method::induced) return std::nullopt;
  Budget budget(config);
  budget.fit_threads(std::bind_front(detail::usual_induced_bytes, text.composition()));
  return detail::build_induced(text, afterwards(text), config.memory, lcp, budget.options());
}

// False if the text is left to `blockwise`.
bool induce_with_lcp(const Text& text, const std::function<void(const Bwt&)>& built, ByteSink& out,
                     const Config& config) {
  const std::uint64_t n = text.size();
  const unsigned width = resolve_width(config.bytes, n);
  const Config rest = with_less_memory(config, detail::ComparedLcp::bytes_for(n, width));
  if (detail::plain_method(text.composition(), rest) != Method::induced) return false;
  std::optional<detail::ComparedLcp> lcp(std::in_place, n, width);
  const std::optional<Bwt> bwt = induce(text, rest, &*lcp);
  if (!bwt) return false;
  built(*bwt);
  if (lcp->is_given_up()) {
    lcp.reset();
    // The BWT holds the pages of its queues.
    as_step(config, 3 * n, true, [&](Config again) {
      again.method = Method::automatic;
      build_lcp(*bwt, out, again);
    });
    return true;
  }
  require_fit("LCP", lcp->largest, width);
  detail::options_of(config).begin_phase("write");
  lcp->values.give(
      lcp->largest, width, [&](Bytes bytes) { out.write(bytes); },
      detail::options_of(config).thread_count());
  return true;
}

IntArray find_lcp(const Bwt& bwt, const Config& config) {
  if (detail::lcp_takes_runs(bwt, config)) {
    IntArray array(bwt.size(), resolve_width(config.bytes, bwt.size()));
    ArraySink sink(array);
    stream_lcp_of_runs(bwt, sink, config, array.bytes().size());
    return array;
  }
  Budget budget(config);
  budget.fit(std::bind_front(lcp_wavefront_bytes, bwt.composition()));
  const std::uint64_t bytes = lcp_wavefront_bytes(bwt.composition(), budget.options());
  return detail::find_lcp(bwt, sweeps_beside(bytes, bwt.size(), config), budget.options(),
                          lcp_batch(config));
}

Merged merge_plain(const std::vector<Bwt>& inputs, const Config& config) {
  if (config.method == Method::automatic && detail::merge_rebuilds(inputs, config))
    return detail::merge_by_rebuilding(inputs, config);
  Budget budget(config);
  detail::Sweeps sweeps = detail::Sweeps::off;
  if (inputs.size() >= 2) {
    const Composition whole = union_of(inputs, config.terminator);
    const auto bytes_for = [&](const Options& options) {
      return detail::plain_merge_bytes(whole, inputs.size(), options) +
             (config.lcp ? array_bytes(whole, config) : 0);
    };
    budget.fit(bytes_for);
    sweeps = sweeps_beside(bytes_for(budget.options()), whole.size(), config);
  }
  return detail::merge_in_step(inputs, {config.lcp, config.terminator}, sweeps, budget.options(),
                               config.batch == 0 ? kDefaultMergeBatch : config.batch);
}

}  // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): so it may be the text's only holder.
Bwt build_bwt(Text text, const Config& config) {
  return within_cap(config, [&](const Config& capped) {
    if (const std::optional<Bwt> runs = detail::gather(text, capped).bwt) return *runs;
    if (const std::optional<Bwt> induced = induce(text, capped, nullptr)) return *induced;
    return add_blocks(text, capped);
  });
}

Bwt build_bwt_from_files(const std::vector<std::filesystem::path>& paths, const Config& config,
                         std::optional<InputFormat> format) {
  detail::Gathered gathered = detail::gather({.paths = paths,
                                              .format = format,
                                              .terminator = config.terminator,
                                              .warn = config.warn,
                                              .strands = config.strands},
                                             config);
  if (gathered.bwt) return *gathered.bwt;
  return as_step(config, gathered.bytes_held + gathered.bytes_not_held, true, [&](Config plain) {
    plain.method = detail::plain_method(gathered.text->composition(), plain);
    return build_bwt(std::move(gathered.text.value()), plain);
  });
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): as for build_bwt.
void build_bwt_and_lcp(Text text, const std::function<void(const Bwt&)>& built, ByteSink& lcp,
                       const Config& config) {
  const Composition& whole = text.composition();
  if (const std::optional<Bwt> runs = detail::gather(text, config).bwt) {
    built(*runs);
    return as_step(config, RunBwt(*runs).size_in_bytes(), true,
                   [&](const Config& rest) { build_lcp(*runs, lcp, rest); });
  }
  if (induce_with_lcp(text, built, lcp, config)) return;
  within_cap(config, [&](const Config& capped) {
    if (config.memory && !capped.memory && induce_with_lcp(text, built, lcp, capped)) return;
    Budget budget(capped);
    const std::uint64_t held_bytes = budget.choose_held_bytes(
        [&](const Options& options) {
          return std::max(
              detail::built_bwt_bytes(whole) + stream_lcp_wavefront_bytes(whole, options),
              detail::least_bwt_bytes(whole, capped.k, options));
        },
        array_bytes(whole, capped));
    const Bwt bwt = add_blocks(text, capped);
    built(bwt);
    stream_lcp(bwt, lcp, budget, held_bytes, capped);
  });
}

IntArray build_lcp(const Bwt& bwt, const Config& config) {
  return within_cap(config, std::bind_front(find_lcp, std::cref(bwt)));
}

void build_lcp(const Bwt& bwt, ByteSink& out, const Config& config) {
  within_cap(config, [&](const Config& capped) {
    if (detail::lcp_takes_runs(bwt, capped)) return stream_lcp_of_runs(bwt, out, capped, 0);
    Budget budget(capped);
    const std::uint64_t held_bytes =
        budget.choose_held_bytes(std::bind_front(stream_lcp_wavefront_bytes, bwt.composition()),
                                 array_bytes(bwt.composition(), capped));
    stream_lcp(bwt, out, budget, held_bytes, capped);
  });
}

std::vector<RunValue> build_lcp_per_run(const Bwt& bwt, PerRun what, const Config& config) {
  return within_cap(config, [&](const Config& capped) {
    return detail::lcp_per_run(detail::runs_within(bwt, capped, detail::lcp_per_run_bytes), what,
                               detail::options_of(capped));
  });
}

Merged merge(const std::vector<Bwt>& inputs, const Config& config) {
  if (!detail::merge_takes_runs(inputs, config))
    return within_cap(config, std::bind_front(merge_plain, std::cref(inputs)));
  Merged merged =
      detail::merge_into_runs(inputs, config.terminator, config.k, detail::room_for_runs(config),
                              detail::options_of(config));
  if (config.lcp) {
    merged.lcp = as_step(config, RunBwt(merged.bwt).size_in_bytes(), true,
                         [&](const Config& rest) { return build_lcp(merged.bwt, rest); });
  }
  return merged;
}

Text invert(const Bwt& bwt, const Config& config) {
  return within_cap(config, [&](const Config& capped) {
    if (detail::invert_takes_runs(bwt, capped)) {
      return detail::text_of_runs(
          detail::runs_within(bwt, capped,
                              std::bind_front(detail::text_of_runs_bytes, bwt.composition())),
          detail::options_of(capped));
    }
    Budget budget(capped);
    budget.fit(std::bind_front(unbwt_interleaved_bytes, bwt.composition()));
    return unbwt_interleaved(bwt, budget.options());
  });
}

IntArray build_suffix_array(const Bwt& bwt, const Config& config) {
  return within_cap(config, [&](const Config& capped) {
    Budget budget(capped);
    budget.fit(std::bind_front(suffix_array_interleaved_bytes, bwt.composition()));
    return suffix_array_interleaved(
        bwt, capped.inverse ? SuffixOrder::by_position : SuffixOrder::by_row, budget.options());
  });
}

}  // namespace bwtlab
