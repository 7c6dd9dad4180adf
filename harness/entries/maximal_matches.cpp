#include "harness/entries/automatic.hpp"
#include "harness/tasks/mem.hpp"

namespace bwtlab::harness {
namespace {

void find_matches_in(Job& job, bool wants_both, bool on_runs) {
  const bool has_both = wants_both && is_nucleotides(job.composition());
  Config config = job.config();
  config.index.strands = has_both ? Strands::both : Strands::forward;
  Text text = has_both ? with_both_strands(job.text()) : job.text();
  const FmIndex index = on_runs ? build_run_index(build_bwt(std::move(text), config), config)
                                : build_index(std::move(text), config);
  job.report_index_bytes(index.size_in_bytes());
  job.options().begin_phase("prepare");
  const DrawnReads reads(job.text(), job.settings());
  job.options().begin_phase("query");
  Tally tally;
  for (const MaximalMatch& match :
       find_maximal_matches(index, reads.all(), {job.count("min_length")}, job.options()))
    add_match(tally, match.query, match.start, match.end, match.occurrences);
  job.write_checksum(mem_role(), tally.sum);
}

constexpr const char* kMatchTime =
    "O(m + the matches' lengths) a read of m symbols, times min_length at worst";

const OnlyMethod kMatchesInBoth({
    .task = "mem",
    .name = "interleaved",
    .origin = Origin::tuned,
    .threaded = true,
    .summary = "backward searches for many reads and their complements at once, on both strands",
    .time = kMatchTime,
    .space = "an index of both strands",
    .run = [](Job& job) { find_matches_in(job, true, false); },
});

const Registration kMatchesInOne({
    .task = "mem",
    .name = "one-strand",
    .origin = Origin::tuned,
    .threaded = true,
    .summary =
        "backward searches in an index of one strand; the end of a match is found by halving",
    .time = "that of interleaved, times the logarithm of a match's length",
    .space = "an index of one strand",
    .run = [](Job& job) { find_matches_in(job, false, false); },
});

const Registration kMatchesInRuns({
    .task = "mem",
    .name = "runs",
    .origin = Origin::tuned,
    .threaded = true,
    .summary = "backward searches in an r-index of both strands",
    .time = kMatchTime,
    .space = "about 20 bytes a run",
    .run = [](Job& job) { find_matches_in(job, true, true); },
});

}  // namespace
}  // namespace bwtlab::harness
