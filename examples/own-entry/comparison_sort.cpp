// An entry of one's own: the BWT by sorting the suffixes with std::sort.
#include <algorithm>
#include <bwtlab/core/error.hpp>
#include <harness/job.hpp>
#include <numeric>

namespace {

using bwtlab::harness::Job;

void sort_suffixes(Job& job) {
  const bwtlab::Composition& whole = job.composition();
  if (whole.kind != bwtlab::Kind::text || whole.terminator_is_also_a_symbol()) {
    throw bwtlab::Unsupported("comparison-sort takes one text that leaves a byte unused");
  }
  const std::string text = job.text().str();
  const std::string_view symbols(text.data(), text.size() - 1);

  job.options().begin_phase("sort");
  std::vector<std::size_t> suffixes(text.size());
  std::iota(suffixes.begin(), suffixes.end(), 0);
  std::sort(suffixes.begin(), suffixes.end(), [&](std::size_t left, std::size_t right) {
    return symbols.substr(left) < symbols.substr(right);
  });

  job.options().begin_phase("gather");
  std::string bwt;
  for (const std::size_t start : suffixes) bwt += start == 0 ? text.back() : text[start - 1];
  job.write_bwt(bwt);
}

const bwtlab::harness::Registration kEntry({
    .task = "bwt",
    .name = "comparison-sort",
    .origin = bwtlab::harness::Origin::baseline,
    .summary = "sorts the suffixes by comparing them",
    .time = "O(n log n) times the mean LCP",
    .space = "10 bytes a symbol",
    .accepts = "one text that leaves a byte unused",
    .run = sort_suffixes,
});

}  // namespace
