// An inner node of the suffix tree is a repeat that cannot be extended to the right. It cannot be
// extended to the left either if its rows of the BWT are not one run.
#include <algorithm>

#include "bwtlab/traversal/visit.hpp"
#include "core/word_sort.hpp"
#include "index/index_core.hpp"
#include "index/places.hpp"
#include "rank/ranked_bits.hpp"

namespace bwtlab {
namespace {

struct RepeatRows {
  std::uint64_t length;
  Interval rows;
};

// Each terminator is a run of its own.
detail::RankedBits heads_of_runs(const Bwt& bwt) {
  const Composition& whole = bwt.composition();
  detail::BitVector heads(bwt.size());
  const detail::BitSetter setter(heads.words().data());
  const int ends = whole.terminator_is_also_a_symbol() ? -1 : whole.terminator;
  int last = -1;
  for_each_piece(bwt.source(), [&](std::uint64_t row, Bytes piece) {
    for (const int byte : piece)
      setter.set_if(row++, byte != std::exchange(last, byte) || byte == ends ? 1 : 0);
  });
  if (const std::optional<std::uint64_t> row = bwt.terminator_row()) setter.set_bits(*row, 3);
  return detail::RankedBits(std::move(heads));
}

bool is_one_run(const detail::RankedBits& heads, Interval rows) {
  // Nearly all nodes are this small, and one load is far cheaper than two ranks.
  constexpr std::uint64_t kBitsInALoad = 57;
  return rows.size() <= kBitsInALoad
             ? (heads.bits().from(rows.begin + 1) & detail::low_bits(rows.size() - 1)) == 0
             : heads.ones_before(rows.end) == heads.ones_before(rows.begin + 1);
}

std::vector<RepeatRows> find_repeat_rows(const Bwt& bwt, std::uint64_t least,
                                         const Options& options) {
  const detail::RankedBits heads = heads_of_runs(bwt);
  std::vector<RepeatRows> found;
  const auto visit = [&](Interval rows, std::uint64_t depth) {
    if (depth >= least && !is_one_run(heads, rows)) found.push_back({depth, rows});
  };
  for_each_interval(bwt, visit, Traversal::wavefront, options);
  std::ranges::sort(found, {},
                    [](const RepeatRows& one) { return std::pair(~one.length, one.rows.begin); });
  return found;
}

// The position of each repeat's reverse complement, with the repeat's number.
std::vector<detail::KeyedWord> complement_positions(const FmIndex& index,
                                                    std::span<const RepeatRows> found) {
  std::vector<std::uint64_t> rows;
  for (const RepeatRows& repeat : found) rows.push_back(repeat.rows.begin);
  std::vector<detail::KeyedWord> positions;
  for (const auto [record, offset] : detail::places_of_rows(index, std::move(rows))) {
    const std::uint64_t end = offset + found[positions.size()].length;
    if (end > index.length(record ^ 1)) throw InvalidInput("the index's strands differ in length");
    positions.push_back({index.core().samples.end_of(record ^ 1) - end, positions.size()});
  }
  return positions;
}

// Zeroes the length of each repeat that sorts after its reverse complement. It compares rows, since
// comparing symbols is quadratic in a run of N, which is its own complement.
void clear_those_above_their_complements(const FmIndex& index, std::span<RepeatRows> found) {
  std::vector<detail::KeyedWord> positions = complement_positions(index, found);
  detail::sort_by_key(positions);
  const detail::Samples& samples = index.core().samples;
  std::uint64_t row = 0;
  for (std::size_t at = positions.size(); at-- > 0;) {
    const auto [position, repeat] = positions[at];
    // Positions in the same sample interval share one LF walk.
    const std::uint64_t last = at + 1 < positions.size() ? positions[at + 1].key : index.size();
    const bool is_on_the_way = last / samples.spacing == position / samples.spacing &&
                               last <= samples.end_of(samples.record_of(position));
    row = is_on_the_way ? index.core().queries().walk_back(row, last - position)
                        : index.row(position);
    if (row < found[repeat].rows.begin) found[repeat].length = 0;
  }
}

void keep_one_of_each_pair(const FmIndex& index, std::vector<RepeatRows>& found,
                           const Options& options) {
  // A part's repeats outnumber the steps from one sample to the next.
  const std::size_t part_size = std::max<std::size_t>(4096, index.core().samples.spacing);
  const std::size_t parts = detail::ceil_div(found.size(), part_size);
  parallel_for(options.thread_count(), parts, [&](std::uint64_t part, unsigned) {
    const std::span rest = std::span(found).subspan(part * part_size);
    clear_those_above_their_complements(index, rest.first(std::min(rest.size(), part_size)));
  });
  std::erase_if(found, [](const RepeatRows& repeat) { return repeat.length == 0; });
}

std::vector<MaximalRepeat> with_places(const FmIndex& index, std::span<const RepeatRows> found,
                                       std::uint64_t most_places) {
  std::vector<MaximalRepeat> repeats;
  detail::PlaceFinder places(index, most_places);
  for (const auto& [length, rows] : found) {
    places.add(repeats.size(), rows, length, false);
    repeats.push_back({length, rows});
  }
  places.finish(std::span(repeats));
  return repeats;
}

}  // namespace

void for_each_maximal_repeat(const FmIndex& index,
                             const std::function<void(const MaximalRepeat&)>& visit,
                             const MatchSettings& settings, const Options& options) {
  detail::require_match_settings(settings);
  std::vector<RepeatRows> found = find_repeat_rows(index.bwt(), settings.min_length, options);
  options.begin_phase("locate");
  if (index.strands() == Strands::both) keep_one_of_each_pair(index, found, options);
  constexpr std::uint64_t kRowsInPart = 1 << 14;
  const unsigned threads = options.thread_count();
  for (std::size_t next = 0; next < found.size();) {
    std::vector<std::span<const RepeatRows>> parts;
    while (parts.size() < 4 * threads && next < found.size()) {
      const std::size_t first = next;
      for (std::uint64_t rows = 0; rows < kRowsInPart && next < found.size(); ++next)
        rows += 1 + std::min(found[next].rows.size(), settings.places);
      parts.emplace_back(&found[first], next - first);
    }
    std::vector<std::vector<MaximalRepeat>> repeats(parts.size());
    parallel_for(threads, parts.size(), [&](std::uint64_t part, unsigned) {
      repeats[part] = with_places(index, parts[part], settings.places);
    });
    for (const std::vector<MaximalRepeat>& part : repeats)
      std::ranges::for_each(part, std::ref(visit));
    options.report_progress(next, found.size());
  }
}

}  // namespace bwtlab
