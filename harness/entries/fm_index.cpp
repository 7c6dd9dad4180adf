#include "bwtlab/search/fm_index.hpp"
#include "bwtlab/search/full_table.hpp"
#include "harness/entries/automatic.hpp"
#include "harness/entries/counted_work.hpp"
#include "harness/entries/papers.hpp"
#include "harness/tasks/references.hpp"
#include "harness/tasks/search.hpp"

namespace bwtlab::harness {

namespace {

class OneAtATime final : public baselines::Searchable {
 public:
  explicit OneAtATime(FmIndex index) : index_(std::move(index)) {}

  std::uint64_t size_in_bytes() const override { return index_.size_in_bytes(); }
  std::uint64_t count(std::string_view pattern) const override { return index_.count(pattern); }
  void locate(std::string_view pattern, std::vector<std::uint64_t>& positions) const override {
    positions.clear();
    for (auto [row, end] = index_.find(pattern); row < end; ++row)
      positions.push_back(index_.position(row));
  }

 private:
  FmIndex index_;
};

class InFullTable final : public baselines::Searchable {
 public:
  InFullTable(const Bwt& bwt, const Options& options) : table_(bwt, options) {}

  std::uint64_t size_in_bytes() const override { return table_.size_in_bytes(); }
  std::uint64_t count(std::string_view pattern) const override {
    return table_.find(pattern).size();
  }
  void locate(std::string_view pattern, std::vector<std::uint64_t>& positions) const override {
    positions.clear();
    for (auto [row, end] = table_.find(pattern); row < end; ++row)
      positions.push_back(table_.position(row));
    counted_work.reads += positions.size();
  }

 private:
  FullTable table_;
};

void search_full_table(Job& job) {
  FullTable::require_room(job.composition());
  answer_patterns(job, InFullTable(build_bwt(job.text(), job.config()), job.options()));
  report_work(job, job.count("queries"));
}

constexpr const char* kSearchTime = "O(m) a pattern, and O(sample) a match";
constexpr const char* kSpace = "the packed BWT, 1.13n bits, and 2 (n / sample) log n bits";

const SearchRegistration kBackward({
    .name = "backward-search",
    .origin = Origin::faithful,
    .summary = "two ranks for each symbol, from the last; then LF to a sampled row",
    .paper =
        "Ferragina and Manzini's FM-index, as in Buhler's notes on the Burrows-Wheeler transform",
    .time = kSearchTime,
    .space = kSpace,
    .parameters = {sample_parameter()},
    .run =
        [](Job& job) { answer_patterns(job, OneAtATime(build_index(job.text(), job.config()))); },
    .departs = "its ranks come from packed blocks and its suffix array is sampled; see full-table",
});

const SearchRegistration kFullTable({
    .name = "full-table",
    .origin = Origin::faithful,
    .summary = "backward search in a table of all ranks, and a whole suffix array",
    .paper = kBuhler,
    .time = "O(m) a pattern, and O(1) a match",
    .space = "4 (sigma + 1) bytes a symbol",
    .accepts = "any text or collection whose table has at most 2^30 entries",
    .run = search_full_table,
    .bytes_a_symbol = 25,
});

Entry interleaved_search(const char* task) {
  return {.task = task,
          .name = "interleaved",
          .origin = Origin::tuned,
          .threaded = true,
          .summary = "backward search for many patterns, and many walks, at once",
          .time = kSearchTime,
          .space = kSpace,
          .parameters = {sample_parameter(), batched_parameter()},
          .run = [](Job& job) { answer_patterns(job, build_index(job.text(), job.config())); }};
}

const OnlyMethod kInterleavedCount(interleaved_search("count"));
const OnlyMethod kInterleavedLocate(interleaved_search("locate"));

}  // namespace

}  // namespace bwtlab::harness
