#include "bwtlab/transform/bwt.hpp"
#include "bwtlab/transform/invert.hpp"
#include "harness/entries/counted_work.hpp"
#include "harness/entries/papers.hpp"
#include "harness/run/estimate.hpp"
#include "support/usage.hpp"

namespace bwtlab::harness {
namespace {

// The peak of a process is too coarse for inputs that quadratic time allows. This counts what was
// held when the algorithm began, and every page that it touched after that, even if it was freed.
class HeldMemory final : public Observer {
 public:
  explicit HeldMemory(const Options& options) : options_(options) {}

  void phase(std::string_view name) override {
    before_ = support::anonymous_bytes();
    faulted_ = support::faulted_bytes();
    options_.begin_phase(name);
  }
  std::optional<std::uint64_t> bytes() const {
    return before_ ? std::optional(*before_ + support::faulted_bytes() - faulted_) : std::nullopt;
  }

 private:
  const Options& options_;
  std::optional<std::uint64_t> before_;
  std::uint64_t faulted_ = 0;
};

template <class Result, class Input>
Result run_counting_pages(Job& job, const Input& input,
                          Result (*run)(const Input&, const Options&)) {
  if (!job.bench().is_checked_afterwards) return run_quadratic(job, input, run);
  HeldMemory held(job.options());
  Result result = run(input, {.threads = 1, .bytes = job.options().bytes, .observer = &held});
  if (const auto bytes = held.bytes()) job.report("held_bytes", static_cast<double>(*bytes));
  return result;
}

Entry in_place(const char* task, const char* name, const char* summary, const char* paper,
               void (*run)(Job&), const char* time = "O(n^2)", const char* departs = "") {
  const bool faithful = *paper != 0;
  return {.task = task,
          .name = name,
          .origin = faithful ? Origin::faithful : Origin::tuned,
          .quadratic = true,
          .summary = summary,
          .paper = paper,
          .time = time,
          .space = "O(1) words; the output takes the place of the input",
          .accepts = faithful ? "one text" : Entry().accepts,
          .run = counting(run),
          .departs = departs};
}

const Registration kInPlaceBuild(
    in_place("bwt", "crochemore", "in place, one symbol at a time", kCrochemore,
             [](Job& job) { job.write(run_counting_pages(job, job.text(), bwt_crochemore)); }));

const Registration kBuildWithVectors(
    in_place("bwt", "crochemore-simd", "in place, with vector counts and moves", "",
             [](Job& job) { job.write(run_quadratic(job, job.text(), bwt_crochemore_simd)); }));

const Registration kPackedBuild(in_place(
    "bwt", "crochemore-packed", "section 5: in place on packed symbols, a word at a time",
    kCrochemore, [](Job& job) { job.write(run_quadratic(job, job.text(), bwt_crochemore_packed)); },
    "O(n^2 / log_sigma n)"));

const Registration kInPlaceBuildWithLcp(in_place(
    "bwt-lcp", "louza-telles", "both in place, one symbol at a time",
    "Louza and Telles, Computing the BWT and the LCP array in constant space",
    [](Job& job) { job.write(run_counting_pages(job, job.text(), bwt_lcp_louza_telles)); }));

const Registration kInPlaceInvert(
    in_place("unbwt", "crochemore", "Corollary 3: in place, selecting by counters", kCrochemore,
             [](Job& job) { job.write(run_counting_pages(job, job.bwt(), unbwt_crochemore)); }));

const Registration kRandomInvert(in_place(
    "unbwt", "crochemore-random", "Corollary 1: in place, selecting by random pivots", kCrochemore,
    [](Job& job) { job.write(run_quadratic(job, job.bwt(), unbwt_crochemore_random)); },
    "O(n^2 log n) expected",
    "its selection takes O(n log n) comparisons on average, not the O(n log log n) that the paper "
    "cites"));

const Registration kDeterministicInvert(in_place(
    "unbwt", "crochemore-deterministic", "Corollary 1: in place, by Munro and Raman's selection",
    kCrochemore,
    [](Job& job) { job.write(run_quadratic(job, job.bwt(), unbwt_crochemore_deterministic)); },
    "O(n^(2 + 1/3) log^2 n)"));

}  // namespace
}  // namespace bwtlab::harness
