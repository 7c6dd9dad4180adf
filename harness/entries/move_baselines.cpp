// The rivals that search on move structures.
#include "baselines/move_r.hpp"
#include "baselines/movi.hpp"
#include "harness/tasks/search.hpp"

namespace bwtlab::harness {
namespace {

void search_by_move_r(Job& job) {
  if constexpr (baselines::kHasMoveR) {
    using enum baselines::MoveRSupport;
    const auto support = job.entry().task == "count" ? count
                         : job.count("rlzsa") == 1   ? locate_by_rlzsa
                                                     : locate_by_move;
    answer_patterns(job, *baselines::move_r_of(job.text(), support, job.options()));
  }
}

Entry move_r(const char* task, const char* space, std::vector<Parameter> parameters) {
  return {.task = task,
          .name = "move-r",
          .origin = Origin::baseline,
          .summary = "the authors' r-index on move structures, one pattern at a time",
          .paper = "Bertram, Fischer and Nalbach, Move-r: optimizing the r-index",
          .time = "O(m) a pattern for a fixed alphabet, and O(1) a match",
          .space = space,
          .accepts = "a text or collection below 2^32 symbols, of at most 254 kinds",
          .parameters = std::move(parameters),
          .obstacle = baselines::why_no_move_r,
          .run = search_by_move_r,
          .homepage = "https://github.com/LukasNalbach/Move-r"};
}

const Registration kMoveRCount(move_r("count", "O(r) words, with no positions", {}));
const Registration kMoveRLocate(
    move_r("locate", "O(r) words, or more with rlzsa",
           {{.name = "rlzsa",
             .help = "1 decodes a compressed suffix array, which is faster and larger",
             .choices = {0, 1}}}));

void count_by_movi(Job& job) {
  if constexpr (baselines::kHasMovi) {
    const baselines::Movi index(build_bwt(job.text(), job.config()), job.count("ftab"),
                                job.scratch(), job.options());
    answer_patterns(job, index.size_in_bytes(), [&](auto patterns, bool, Tally& tally) {
      for (std::uint64_t query = 0; const auto found : index.count(patterns, job.count("at_once")))
        tally.add(query++, found);
    });
  }
}

const Registration kMovi({
    .task = "count",
    .name = "movi",
    .origin = Origin::baseline,
    .summary = "Movi's regular index, from our BWT; it takes turns among patterns, and prefetches",
    .paper = "Zakeri, Brown, Ahmed, Gagie and Langmead, Movi: a fast and cache-efficient "
             "full-text pangenome index",
    .time = "O(m) steps a pattern, each with a scan over runs",
    .space = "8 bytes a run, and 32 * 4^ftab bytes; no positions",
    .accepts = "texts and collections of ACGNT",
    .parameters = {{.name = "at_once",
                    .help = "its --strands, the patterns that take turns; 1 is its --no-prefetch",
                    .default_value = 16,
                    .least = 1,
                    .most = 1024},
                   {.name = "ftab",
                    .help = "its --ftab-k, the bases that a table looks up at once; not with N",
                    .choices = {0, 4, 6, 8, 10}}},
    .obstacle = baselines::why_no_movi,
    .run = count_by_movi,
    .homepage = "https://github.com/mohsenzakeri/Movi",
});

}  // namespace
}  // namespace bwtlab::harness
