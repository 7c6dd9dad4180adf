#include "rank/rare_rows.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace bwtlab::detail {

ByteCounts most_frequent(const ByteCounts& counts, unsigned held) {
  ByteCounts rest = counts;
  ByteCounts chosen{};
  for (; held > 0; --held) {
    auto* const most = std::max_element(rest.begin(), rest.end());
    chosen[most - rest.begin()] += std::exchange(*most, 0);
  }
  return chosen;
}

std::uint64_t rare_row_count(const Composition& composition, unsigned held) {
  const ByteCounts chosen = most_frequent(composition.counts, held);
  return composition.size() - std::accumulate(chosen.begin(), chosen.end(), composition.strings);
}

RareRows::RareRows(const Alphabet& alphabet, const ByteCounts& held, unsigned first_code)
    : rows_(first_code + alphabet.size()) {
  held_codes_.fill(first_code - 1);
  for (unsigned code = 0, next_held = first_code; code < alphabet.size(); ++code) {
    if (held[alphabet.byte(code)] > 0) {
      held_codes_[first_code + code] = next_held++;
    } else {
      rows_[first_code + code].reserve(alphabet.count(code));
    }
  }
}

}  // namespace bwtlab::detail
