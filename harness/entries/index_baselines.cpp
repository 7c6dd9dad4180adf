#include "baselines/divsufsort.hpp"
#include "baselines/r_index.hpp"
#include "baselines/sdsl.hpp"
#include "baselines/sdsl_index.hpp"
#include "bwtlab/transform/invert.hpp"
#include "harness/entries/counted_work.hpp"
#include "harness/tasks/navigate.hpp"
#include "harness/tasks/references.hpp"
#include "harness/tasks/search.hpp"

namespace bwtlab::harness {

namespace {

using baselines::Navigable;

constexpr const char* kAccepts = "a text without byte 0";

Entry sada_entry(const char* task, void (*use)(Job&, Navigable&)) {
  const bool from_bwt = find_task(task).reads(Role::bwt);
  return {
      .task = task,
      .name = "sdsl",
      .origin = Origin::baseline,
      .summary = "sdsl-lite's cst_sada on csa_wt, with popcount and a sample of 32",
      .time = "O(n log n)",
      .space = "9 bytes a symbol, and temporary files",
      .accepts = kAccepts,
      .caveat = from_bwt ? "it needs the text, so it inverts the BWT and builds a whole tree" : "",
      .obstacle = baselines::why_no_sdsl,
      .run = [=](Job& job) {
        if constexpr (baselines::kHasSdsl) {
          const Text text = from_bwt ? unbwt_interleaved(job.bwt(), job.options()) : job.text();
          use(job, *baselines::sdsl_cst(text, job.scratch(), job.options()));
        }
      }};
}

const Registration kSadaPlcp(sada_entry("plcp", [](Job& job, Navigable& tree) {
  job.write(Role::plcp, tree.plcp_bytes());
}));
const Registration kSadaTopology(sada_entry("topology", [](Job& job, Navigable& tree) {
  job.write(Role::topology, tree.topology_bytes());
}));
const Registration kSadaTree(sada_entry("cst", write_tree));
const Registration kSadaFromText(sada_entry("bwt-cst", write_tree));
const Registration kSadaNavigate(sada_entry("navigate", [](Job& job, Navigable& tree) {
  navigate(job, tree);
}));

// It would match sdsl-lite's terminator.
void require_patterns_without_zero(const Job& job) {
  if (job.word("patterns").empty()) return;
  for (const std::string& pattern : read_patterns(job.word("patterns"))) {
    if (pattern.find('\0') != std::string::npos)
      throw Unsupported("sdsl takes no pattern with byte 0");
  }
}

const SearchRegistration kCsa({
    .name = "sdsl",
    .origin = Origin::baseline,
    .summary = "sdsl-lite's csa_wt on a Huffman-shaped tree of plain bits, with popcount",
    .time = "O(m log sigma) a pattern, and O(sample log sigma) a match",
    .space = "1.25 times a Huffman code, 1.25n bits, and 2 (n / sample) log n bits",
    .accepts = kAccepts,
    .parameters = {{.name = "sample",
                    .help = sample_parameter().help,
                    .default_value = 32,
                    .choices = {8, 32, 128}}},
    .obstacle = baselines::why_no_sdsl,
    .run =
        [](Job& job) {
          require_patterns_without_zero(job);
          if constexpr (baselines::kHasSdsl)
            answer_patterns(job, *baselines::sdsl_csa(job.text(), job.count("sample"),
                                                      job.scratch(), job.options()));
        },
});

const SearchRegistration kAuthorsRIndex({
    .name = "r-index",
    .origin = Origin::baseline,
    .summary = "the authors' own r-index, on a collection joined into one text",
    .time = "O(m log(n / r)) a pattern, and O(log(n / r)) a match",
    .space = "about 10 bytes a run; 8 bytes a symbol to build",
    .accepts = "any text or collection without bytes 0, 1 and 255",
    .obstacle = baselines::why_no_r_index,
    .run =
        [](Job& job) {
          if constexpr (baselines::kHasRIndex)
            answer_patterns(job, *baselines::r_index_of(job.text(), job.scratch(), job.options()));
        },
    .homepage = "https://github.com/nicolaprezza/r-index",
});

const SearchRegistration kRrrCsa({
    .name = "sdsl-rrr",
    .origin = Origin::baseline,
    .summary = "sdsl-lite's csa_wt on a wavelet tree of RRR vectors, as Bowe recommends",
    .paper = "Bowe, FM-indexes and backwards search",
    .time = "O(m log sigma) a pattern, and O(32 log sigma) a match",
    .space = "about the BWT's local entropy, and 2 (n / 32) log n bits",
    .accepts = kAccepts,
    .obstacle = baselines::why_no_sdsl,
    .run =
        [](Job& job) {
          require_patterns_without_zero(job);
          if constexpr (baselines::kHasSdsl)
            answer_patterns(job,
                            *baselines::sdsl_rrr_csa(job.text(), job.scratch(), job.options()));
          report_work(job, job.count("queries"));
        },
});

const SearchRegistration kBinarySearch({
    .name = "divsufsort",
    .origin = Origin::baseline,
    .summary = "libdivsufsort's binary search in a whole suffix array",
    .time = "O(m log n) a pattern, and O(1) a match",
    .space = "5 bytes a symbol",
    .accepts = "one text below 2^31 symbols",
    .run =
        [](Job& job) {
          answer_patterns(job, *baselines::divsufsort_index(job.text(), job.options()));
        },
});

}  // namespace

}  // namespace bwtlab::harness
