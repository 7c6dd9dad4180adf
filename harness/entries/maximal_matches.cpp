#include <fmt/compile.h>

#include <fstream>

#include "harness/entries/automatic.hpp"
#include "harness/programs/program_search.hpp"
#include "harness/tasks/mem.hpp"

namespace bwtlab::harness {
namespace {

void save_index_for_matches(Job& job, bool wants_both, bool on_runs,
                            const std::filesystem::path& file) {
  const bool has_both = wants_both && is_nucleotides(job.composition());
  Config config = job.config();
  config.index.strands = has_both ? Strands::both : Strands::forward;
  Text text = has_both ? with_both_strands(job.text()) : job.text();
  const FmIndex index = on_runs ? build_run_index(build_bwt(std::move(text), config), config)
                                : build_index(std::move(text), config);
  job.report_index_bytes(index.size_in_bytes());
  job.options().begin_phase("prepare");
  index.save(file);
}

// From file to file and only once, as the rivals in this task are programs that do no less.
void find_matches_in(Job& job, bool wants_both, bool on_runs) {
  const std::filesystem::path folder = job.scratch();
  save_index_for_matches(job, wants_both, on_runs, folder / "index");
  const DrawnReads drawn(job.text(), job.settings());
  // The rivals take no other reads, and FASTA could not hold them all.
  const bool is_plain_dna = std::ranges::all_of(drawn.all(), [](std::string_view read) {
    return !read.empty() && read.find_first_not_of("ACGNT") == std::string_view::npos;
  });
  const std::string reads = is_plain_dna ? stage_patterns("fasta", job) : "";

  job.options().begin_phase("query");
  // Without the observer, whose phases would take the time away from this one.
  const Options options{.threads = job.options().threads};
  const FmIndex index = FmIndex::map(folder / "index", options);
  std::ofstream matches(folder / "matches");
  std::uint64_t done = 0;
  const auto answer = [&](const RecordNames&, std::span<const std::string_view> all) {
    const std::size_t batch = job.count("batched") == 1 ? all.size() : 1;
    fmt::memory_buffer lines;
    for (std::size_t first = 0; first < all.size(); first += batch, done += batch) {
      for (const MaximalMatch& match : find_maximal_matches(index, all.subspan(first, batch),
                                                            {job.count("min_length")}, options))
        fmt::format_to(fmt::appender(lines), FMT_COMPILE("{}\t{}\t{}\t{}\n"), done + match.query,
                       match.start, match.end, match.occurrences);
    }
    matches.write(lines.data(), static_cast<std::streamsize>(lines.size()));
  };
  is_plain_dna ? read_queries(folder / reads, answer) : answer({}, drawn.all());
  matches.close();

  job.options().begin_phase("sum up");
  job.write_checksum(mem_role(), sum_up_matches("lines", folder / "matches"));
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
    .parameters = {batched_parameter()},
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
    .parameters = {batched_parameter()},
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
    .parameters = {batched_parameter()},
    .run = [](Job& job) { find_matches_in(job, true, true); },
});

}  // namespace
}  // namespace bwtlab::harness
