// The verbs that build an index or a suffix tree.
#include "bwtlab/search/index_input.hpp"
#include "bwtlab/suffix_tree/parts.hpp"
#include "index/growth.hpp"
#include "index/index_data.hpp"
#include "index/run_index.hpp"
#include "lcp/wavefront/stack_bytes.hpp"
#include "lf_walks/lf_pieces.hpp"
#include "merge/rounds.hpp"
#include "plan/bwt_plan.hpp"
#include "plan/run_plan.hpp"
#include "verbs/cap.hpp"

namespace bwtlab {
namespace {

using detail::as_step;
using detail::Budget;
using detail::within_cap;

// The packed BWT, and the pieces of the interleaved walks with their links.
std::uint64_t walking_bytes(const Composition& whole, const Options& options) {
  const detail::LfPieces pieces{Alphabet(whole)};
  return detail::rank_bytes(whole, options) +
         (pieces.size() + 6 * pieces.samples()) * sizeof(std::uint64_t);
}

// Each sample is kept by position and by row, and a mark for each row finds it.
std::uint64_t index_bytes(const Composition& whole, std::uint64_t sample, const Options& options) {
  const std::uint64_t n = whole.size();
  const std::uint64_t values = 2 * (n / sample + 1) + 3 * whole.strings;
  return walking_bytes(whole, options) + values * detail::PackedArray::width_for(n) / 8 + n / 7;
}

// Without what a pass holds. The PLCP and the topology take up to 6 bits a row, and the structures
// for their queries come only once the stacks are gone.
std::uint64_t tree_bytes(const Composition& whole, std::uint64_t sample, const Options& options) {
  const std::uint64_t n = whole.size();
  return 3 * n / 4 + std::max(walking_bytes(whole, options) + detail::stack_bytes(whole, options),
                              index_bytes(whole, sample, options) + n / 3);
}

double fit_tree(const Composition& whole, std::uint64_t other_bytes, const Config& config,
                Budget& budget) {
  const auto fixed = [&](const Options& options) {
    return std::max(other_bytes, tree_bytes(whole, config.index.sample, options));
  };
  const auto n = static_cast<double>(whole.size());
  if (config.epsilon > 0) {
    // A pass takes a byte a row, so more than that is never used.
    const auto pass = static_cast<std::uint64_t>(std::min(config.epsilon, 1.0) * n);
    budget.fit([&](const Options& options) { return fixed(options) + pass; });
    return config.epsilon;
  }
  const std::uint64_t held = budget.choose_held_bytes(fixed, whole.size());
  return held == 0 ? 1 : std::clamp(static_cast<double>(held) / n, kLeastEpsilon, 1.0);
}

// The least in which a text becomes a BWT, and that is packed.
std::uint64_t packing_bytes(const Composition& whole, const Config& config) {
  return std::max(detail::least_bwt_bytes(whole, config.k, {.threads = 1}),
                  detail::built_bwt_bytes(whole) + detail::rank_bytes(whole, {.threads = 1}));
}

void prepare(auto& input, Config& config) {
  prepare_for_index(input, config);
  detail::require_settings(config.index, input.composition());
}

std::uint64_t growth_bytes(const FmIndex& index, const Composition& added, const Config& config,
                           const Options& options) {
  Composition whole = index.composition();
  whole.strings += added.strings;
  for (unsigned byte = 0; byte < 256; ++byte) whole.counts[byte] += added.counts[byte];
  const RecordNames& names = index.settings().names;
  // Names are copied as they outgrow their place.
  const std::uint64_t name_bytes =
      names.size() + config.index.names.size() == 0
          ? 0
          : 2 * (names.joined().size() + config.index.names.joined().size() + 8 * whole.strings);
  return name_bytes + detail::plain_merge_bytes(whole, 2, options) +
         index_bytes(whole, index.settings().sample, options) - detail::packed_bytes(whole);
}

// It takes on the index's Nature.
void prepare_addition(const FmIndex& index, auto& added, Config& config) {
  const Composition& whole = added.composition();
  const Nature own = whole.nature.value_or(Nature{});
  if (index.folds_case() && whole.has_lower_case() && !is_nucleotides(whole) && !own.fold_case)
    throw InvalidInput(
        "the index has no lower case, and would lose that of the added strings: give them an index "
        "of their own");
  const bool has_both = config.index.strands == Strands::both || own.strands == Strands::both;
  if (has_both != (index.strands() == Strands::both))
    throw InvalidArgument("an index cannot have both strands of some records, and one of others");
  // An index that keeps no lower case loses nothing by folding patterns.
  const bool folds = index.folds_case() || (own.fold_case && !index.composition().has_lower_case());
  added.set_nature({{is_nucleotides(whole), own.strands, folds}});
  config.index.fold_case = folds;
  prepare(added, config);
}

FmIndex grow_run_index(const FmIndex& index, const Bwt& added, Config config) {
  config.index = detail::grown_settings(index, added, config.index);
  config.method = Method::runs;
  config.terminator.reset();
  Bwt merged = merge({index.bwt(), added}, config).bwt;
  merged.set_nature({{is_nucleotides(index.composition()), index.strands()}});
  return as_step(config, RunBwt(merged).size_in_bytes(), true,
                 std::bind_front(build_run_index, merged));
}

}  // namespace

FmIndex build_index(Text text, Config config) {
  prepare(text, config);
  const Composition whole = text.composition();
  return within_cap(config, [&](const Config& capped) {
    Budget budget(capped);
    budget.fit([&](const Options& options) {
      return std::max(packing_bytes(whole, capped),
                      index_bytes(whole, capped.index.sample, options));
    });
    return FmIndex(detail::build_bwt_beside(std::move(text),
                                            detail::rank_bytes(whole, budget.options()), capped),
                   capped.index, budget.options());
  });
}

FmIndex build_index(Bwt bwt, Config config) {
  prepare(bwt, config);
  return within_cap(config, [&](const Config& capped) {
    Budget budget(capped);
    budget.fit(std::bind_front(index_bytes, bwt.composition(), capped.index.sample));
    return FmIndex(std::move(bwt), capped.index, budget.options());
  });
}

FmIndex build_run_index(const Bwt& given, Config config) {
  Bwt bwt = given;
  prepare(bwt, config);
  return within_cap(config, [&](const Config& capped) {
    const RunBwt runs = detail::runs_within(
        bwt, capped, std::bind_front(detail::index_of_runs_bytes, bwt.composition()));
    return detail::index_of_runs(runs, capped.index, detail::options_of(capped));
  });
}

FmIndex grow_index(const FmIndex& index, const Bwt& added, const Config& config) {
  Bwt bwt = added;
  Config own = config;
  prepare_addition(index, bwt, own);
  if (index.is_of_runs()) return grow_run_index(index, bwt, own);
  return within_cap(own, [&](const Config& capped) {
    Budget budget(capped);
    budget.fit(std::bind_front(growth_bytes, index, bwt.composition(), capped));
    return detail::grow_plain_index(index, bwt, detail::grown_settings(index, bwt, capped.index),
                                    budget.options());
  });
}

FmIndex grow_index(const FmIndex& index, Text added, const Config& config) {
  Config own = config;
  prepare_addition(index, added, own);
  const Composition whole = added.composition();
  const std::uint64_t built = detail::built_bwt_bytes(whole);
  if (index.is_of_runs()) {
    const Bwt bwt = as_step(
        own, 0, false, [&](const Config& first) { return build_bwt(std::move(added), first); });
    return as_step(own, is_held_as_runs(bwt) ? RunBwt(bwt).size_in_bytes() : built, true,
                   std::bind_front(grow_run_index, index, bwt));
  }
  return within_cap(own, [&](const Config& capped) {
    Budget budget(capped);
    budget.fit([&](const Options& options) {
      return std::max(detail::least_bwt_bytes(whole, capped.k, options),
                      built + growth_bytes(index, whole, capped, options));
    });
    const Bwt bwt = detail::build_bwt_beside(
        std::move(added), growth_bytes(index, whole, capped, budget.options()), capped);
    return detail::grow_plain_index(index, bwt, detail::grown_settings(index, bwt, capped.index),
                                    budget.options());
  });
}

SuffixTree build_tree(Text text, Config config) {
  prepare(text, config);
  const Composition whole = text.composition();
  return within_cap(config, [&](const Config& capped) {
    Budget budget(capped);
    const double epsilon = fit_tree(whole, packing_bytes(whole, capped), capped, budget);
    return SuffixTree(detail::build_bwt_beside(std::move(text),
                                               detail::rank_bytes(whole, budget.options()), capped),
                      {capped.index, epsilon}, budget.options());
  });
}

SuffixTree build_tree(Bwt bwt, Config config) {
  prepare(bwt, config);
  return within_cap(config, [&](const Config& capped) {
    Budget budget(capped);
    const double epsilon = fit_tree(bwt.composition(), 0, capped, budget);
    return SuffixTree(std::move(bwt), {capped.index, epsilon}, budget.options());
  });
}

}  // namespace bwtlab
