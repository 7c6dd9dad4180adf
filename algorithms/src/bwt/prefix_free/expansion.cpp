#include "bwt/prefix_free/expansion.hpp"

#include <algorithm>

#include "bwtlab/core/error.hpp"
#include "bwtlab/core/parallel.hpp"
#include "core/word_sort.hpp"

namespace bwtlab::detail {
namespace {

bool starts_group(std::uint32_t mark) { return (mark & SortedPhrases::kStartsGroup) != 0; }
bool is_owned(std::uint32_t mark) { return (mark & SortedPhrases::kIsOwned) != 0; }
std::uint32_t colex_rank_of(std::uint32_t mark) { return mark >> SortedPhrases::kColexShift; }

}  // namespace

struct alignas(64) Expansion::Worker {
  std::vector<CodeRun> runs;
  std::vector<std::uint64_t> merged;
  // The run of the parse's BWT that expand_whole_phrase reached. It visits the rows in order.
  std::uint64_t parse_run = 0;

  void add(std::uint32_t code, std::uint64_t length) {
    if (!runs.empty() && runs.back().code == code) {
      runs.back().length += length;
    } else if (length > 0) {
      runs.push_back({code, length});
    }
  }
};

Expansion::Expansion(const SortedPhrases& phrases, ParseRuns parse)
    : phrases_(phrases), parse_(std::move(parse)) {
  if (parse_.size >> 32 != 0) throw Unsupported("the BWT of the parse has 2^32 runs or more");
  // By symbol: first the counts of rows and of runs, then the first row and the next free slot.
  std::vector<Occurrences> next(phrases.colex.size() + 2);
  for (std::uint64_t run = 0; run < parse_.size; ++run) {
    next[parse_.symbols[run] + 1].first_row += parse_.length(run);
    ++next[parse_.symbols[run] + 1].first_listed;
  }
  for (std::size_t symbol = 1; symbol < next.size(); ++symbol)
    next[symbol].first_row += next[symbol - 1].first_row;
  frequencies_.reserve(phrases.colex.size());
  occurrences_.reserve(phrases.colex.size() + 1);
  std::uint64_t listed = 0;
  for (const SortedPhrases::ColexPhrase& phrase : phrases.colex) {
    Occurrences& after = next[phrase.rank + 2];
    frequencies_.push_back(after.first_row - next[phrase.rank + 1].first_row);
    occurrences_.push_back({next[phrase.rank + 1].first_row, listed});
    listed += std::exchange(after.first_listed, listed);
  }
  occurrences_.push_back({0, listed});
  listed_.resize(listed);
  for (std::uint64_t run = 0; run < parse_.size; ++run) {
    if (parse_.symbols[run] != 0) listed_[next[parse_.symbols[run] + 1].first_listed++] = run;
  }
}

std::uint64_t Expansion::size_in_bytes() const {
  return parse_.size * (sizeof(parse_.symbols[0]) + sizeof(parse_.starts[0]) + sizeof(listed_[0])) +
         frequencies_.size() * (sizeof(frequencies_[0]) + sizeof(occurrences_[0]) +
                                sizeof(phrases_.colex[0]) + sizeof(phrases_.last_owned[0]));
}

// The symbol before a whole phrase lies in the previous phrase, which the parse's BWT gives.
void Expansion::expand_whole_phrase(std::uint32_t colex_rank, Worker& worker) const {
  std::uint64_t row = occurrences_[colex_rank].first_row;
  const std::uint64_t end = row + frequencies_[colex_rank];
  if (row == end) return;
  const std::uint64_t* const starts = parse_.starts.data();
  std::uint64_t& run = worker.parse_run;
  if (starts[std::min(run + 2, parse_.size)] <= row)
    run = std::upper_bound(starts + run, starts + parse_.size, row) - starts - 1;
  while (row < end) {
    run += starts[run + 1] <= row ? 1 : 0;
    const std::uint32_t before = parse_.symbols[run];
    const std::uint64_t first = std::exchange(row, std::min(end, starts[run + 1]));
    worker.add(before == 0 ? 0 : phrases_.last_owned[before - 1], row - first);
  }
}

template <class Code>
void Expansion::merge_group(std::span<const std::uint32_t> marks, const Code* codes,
                            Worker& worker) const {
  worker.merged.clear();
  for (std::size_t row = 0; row < marks.size(); ++row) {
    if (!is_owned(marks[row])) continue;
    const Occurrences* const own = &occurrences_[colex_rank_of(marks[row])];
    for (std::uint64_t at = own[0].first_listed; at < own[1].first_listed; ++at) {
      __builtin_prefetch(&parse_.starts[listed_[at]]);
      worker.merged.push_back(std::uint64_t{listed_[at]} << 32 | codes[row]);
    }
  }
  sort_words(worker.merged);
  for (const std::uint64_t item : worker.merged) worker.add(item, parse_.length(item >> 32));
}

template <class Code>
void Expansion::expand_groups(std::span<const std::uint32_t> marks, const Code* codes,
                              Worker& worker) const {
  constexpr std::size_t kLookahead = 32;
  for (std::size_t first = 0, end = 0; first < marks.size(); first = end) {
    std::uint64_t rows = 0;
    std::size_t owned = 0;
    std::size_t last = first;
    bool mixed = false;
    do {
      __builtin_prefetch(
          &frequencies_[colex_rank_of(marks[std::min(end + kLookahead, marks.size() - 1)])]);
      if (!is_owned(marks[end])) continue;
      rows += frequencies_[colex_rank_of(marks[end])];
      mixed |= owned++ > 0 && codes[end] != codes[last];
      last = end;
    } while (++end < marks.size() && !starts_group(marks[end]));
    // A whole phrase that is also a suffix of another starts with no trigger, and so starts a
    // string.
    if (mixed) {
      merge_group(marks.subspan(first, end - first), codes + first, worker);
    } else if (owned == 1 && codes[last] == 0) {
      expand_whole_phrase(colex_rank_of(marks[last]), worker);
    } else if (owned > 0) {
      worker.add(codes[last], rows);
    }
  }
}

template <class Code>
std::size_t Expansion::expand(std::span<const std::uint32_t> marks, const Code* codes,
                              bool are_last, unsigned threads, const Take& take) const {
  constexpr std::size_t kPartRows = 16 << 10;
  std::size_t size = marks.size();
  while (!are_last && !starts_group(marks[--size])) {
  }
  const auto group_from = [&](std::size_t row) {
    return std::find_if(marks.begin() + std::min(row, size), marks.begin() + size, starts_group) -
           marks.begin();
  };
  std::vector<Worker> workers(threads == 1 ? 1 : 4 * threads);
  std::vector<std::size_t> bounds(workers.size() + 1);
  while (bounds.back() < size) {
    bounds.front() = bounds.back();
    for (std::size_t part = 0; part < workers.size(); ++part)
      bounds[part + 1] = group_from(bounds[part] + kPartRows);
    parallel_for(threads, workers.size(), [&](std::uint64_t part, unsigned) {
      workers[part].runs.clear();
      expand_groups(marks.subspan(bounds[part], bounds[part + 1] - bounds[part]),
                    codes + bounds[part], workers[part]);
    });
    for (const Worker& worker : workers) take(worker.runs);
  }
  return size;
}

template std::size_t Expansion::expand(std::span<const std::uint32_t>, const std::uint8_t*, bool,
                                       unsigned, const Take&) const;
template std::size_t Expansion::expand(std::span<const std::uint32_t>, const std::uint32_t*, bool,
                                       unsigned, const Take&) const;

}  // namespace bwtlab::detail
