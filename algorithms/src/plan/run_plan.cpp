#include "plan/run_plan.hpp"

#include "lcp/runs/run_lcp.hpp"
#include "lcp/wavefront/stack_bytes.hpp"
#include "merge/rounds.hpp"
#include "merge/runs.hpp"
#include "plan/bwt_plan.hpp"
#include "runs/run_input.hpp"
#include "runs/run_table.hpp"

namespace bwtlab::detail {
namespace {

// Below this, every method is quick and small, and a plain BWT stays plain.
constexpr std::uint64_t kLeastRows = 1 << 20;

// A table is smaller than a packed BWT from this many rows a subrun.
constexpr std::uint64_t kTableIsSmaller = 10;

std::optional<std::uint64_t> few_subruns(const Bwt& bwt, std::uint64_t rows_a_subrun) {
  if (bwt.size() < kLeastRows && !is_held_as_runs(bwt)) return std::nullopt;
  return subruns_within(bwt, bwt.size() / rows_a_subrun);
}

std::uint64_t new_table_bytes(const Bwt& bwt, std::uint64_t subruns) {
  return is_held_as_runs(bwt)
             ? 0
             : RunTable::bytes_for(bwt.composition().symbols(), bwt.size(), subruns);
}

bool exceeds_cap(std::uint64_t bytes, const Config& config) {
  return config.memory && bytes > *config.memory;
}

}  // namespace

std::uint64_t plain_merge_bytes(const Composition& whole, std::size_t inputs,
                                const Options& options) {
  // Each round keeps a bit a row, with its ranks. A node of two BWTs is larger, and so is a batch.
  const std::uint64_t documents = std::bit_width(inputs - 1) * (whole.size() / 7 + 64);
  return rank_bytes(whole, options) + documents + 2 * stack_bytes(whole, options);
}

bool lcp_takes_runs(const Bwt& bwt, const Config& config) {
  // About 50 bytes a run are then less than the wavefront's 2.5 a row.
  constexpr std::uint64_t kRowsASubrun = 24;
  if (config.method != Method::automatic) return is_on_runs(config.method);
  const std::optional<std::uint64_t> subruns = few_subruns(bwt, kRowsASubrun);
  if (!subruns) return false;
  const std::uint64_t bytes =
      new_table_bytes(bwt, *subruns) +
      stream_lcp_of_runs_bytes(bwt.size(), *subruns, {.threads = 1, .bytes = config.bytes});
  // The wavefront can take passes, and may then need less.
  return !exceeds_cap(bytes, config) ||
         bytes < stream_lcp_wavefront_bytes(bwt.composition(), {.threads = 1});
}

bool merge_takes_runs(std::span<const Bwt> inputs, const Config& config) {
  // A symbol that is added costs about as much as this many that the wavefront merges.
  constexpr std::uint64_t kCostOfAdding = 4;
  if (config.method != Method::automatic) return is_on_runs(config.method);
  if (inputs.size() < 2) return false;
  const Bwt& longest = inputs[longest_of(inputs)];
  const Composition whole = union_of(inputs, config.terminator);
  const bool adds_little = kCostOfAdding * (whole.size() - longest.size()) <= whole.size();
  // A cap that the plain method keeps is not risked, since the new runs are not known.
  const bool is_called_for =
      is_held_as_runs(longest) || (adds_little && !config.memory) ||
      exceeds_cap(plain_merge_bytes(whole, inputs.size(), {.threads = 1}), config);
  return is_called_for && few_subruns(longest, kTableIsSmaller);
}

bool invert_takes_runs(const Bwt& bwt, const Config& config) {
  if (config.method != Method::automatic) return is_on_runs(config.method);
  // It takes two walks where the plain method takes one.
  const bool is_called_for =
      is_held_as_runs(bwt) ||
      exceeds_cap(unbwt_interleaved_bytes(bwt.composition(), {.threads = 1}), config);
  return is_called_for && few_subruns(bwt, kTableIsSmaller);
}

Statistics statistics_of(const Bwt& bwt, std::uint64_t most_of_repeat, const Config& config) {
  if (lcp_takes_runs(bwt, config))
    return statistics_of_runs(RunBwt(bwt), most_of_repeat, options_of(config));
  return bwtlab::statistics_of(bwt, Traversal::wavefront, most_of_repeat, options_of(config));
}

RunBwt runs_within(const Bwt& bwt, const Config& config,
                   const std::function<std::uint64_t(std::uint64_t)>& beside) {
  if (config.memory) {
    const std::uint64_t subruns = subruns_within(bwt, ~std::uint64_t{0}).value_or(0);
    const std::uint64_t bytes = new_table_bytes(bwt, subruns) + beside(subruns);
    if (bytes > *config.memory) throw NeedsMemory(bytes);
  }
  if (!is_held_as_runs(bwt)) options_of(config).begin_phase("rank");
  return RunBwt(bwt);
}

}  // namespace bwtlab::detail
