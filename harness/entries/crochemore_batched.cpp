#include "bwtlab/cap.hpp"
#include "harness/entries/budget.hpp"
#include "harness/entries/counted_work.hpp"
#include "harness/entries/papers.hpp"
#include "harness/run/estimate.hpp"

namespace bwtlab::harness {
namespace {

template <class Result, class Input>
Result run_batched(const Job& job, const Input& input,
                   Result (*run)(const Input&, const Options&, std::uint64_t)) {
  const std::uint64_t k = choose_k(job.config(), input.size(),
                                   std::bind_front(crochemore_batched_bytes, input.composition()));
  if (k > 0) {
    warn_if_slow(job, k, [&](const Text& text, const Bwt& bwt, std::uint64_t probe_k) {
      run(std::get<const Input&>(std::tie(text, bwt)), {}, probe_k);
    });
  }
  return run(input, job.options(), k);
}

constexpr const char* kCountersDeparture =
    "B and R2 are a B-tree with a counter for each symbol, which adds O(n sigma_k) time";
constexpr const char* kNewSymbolsDeparture =
    "the paper does not say how a batch's symbols are found; here each new one costs a few scans";

Entry batched(const char* task, const char* departs, void (*run)(Job&)) {
  return {
      .task = task,
      .name = "crochemore-batched",
      .origin = Origin::faithful,
      .summary = "Theorem 3: k rounds of the in-place algorithm at a time, with tables of bytes",
      .paper = kCrochemore,
      .time = "O((n^2 / k + n) log k)",
      .space = "O(k sigma_k) words; the output takes the place of the input",
      .accepts = "one text",
      .parameters = budget_parameters(),
      .run = counting(run),
      .departs = departs};
}

Entry by_comparisons(Entry entry) {
  entry.name = "crochemore-comparisons";
  entry.summary = "Theorem 3 in the comparison model";
  entry.parameters = {{.name = "k", .help = "symbols added at a time; 0 means n / 64", .least = 1}};
  return entry;
}

const Registration kBatchedBuild(batched("bwt", kCountersDeparture, [](Job& job) {
  job.write(run_batched(job, job.text(), bwt_crochemore_batched));
}));
const Registration kBatchedInvert(batched("unbwt", kNewSymbolsDeparture, [](Job& job) {
  job.write(run_batched(job, job.bwt(), unbwt_crochemore_batched));
}));
const Registration kComparingBuild(by_comparisons(batched("bwt", kCountersDeparture, [](Job& job) {
  job.write(run_batched(job, job.text(), bwt_crochemore_comparisons));
})));
const Registration kComparingInvert(
    by_comparisons(batched("unbwt", kNewSymbolsDeparture, [](Job& job) {
      job.write(run_batched(job, job.bwt(), unbwt_crochemore_comparisons));
    })));

}  // namespace
}  // namespace bwtlab::harness
