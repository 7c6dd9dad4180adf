#include "rank/rank_support.hpp"

#include <algorithm>

#include "bwtlab/core/detail/changed_input.hpp"

namespace bwtlab::detail {

void read_rows(const Bwt& bwt, std::uint64_t first, std::span<std::uint8_t> out,
               std::uint8_t no_symbol) {
  const std::uint64_t present = std::min(out.size(), bwt.size() - std::min(first, bwt.size()));
  if (present > 0) bwt.source().read(first, out.first(present));
  std::fill_n(out.data() + present, out.size() - present, no_symbol);
  if (const auto row = bwt.terminator_row(); row && *row >= first && *row - first < present) {
    out[*row - first] = no_symbol;
  }
}

void require_expected_counts(const Alphabet& alphabet, std::span<const std::uint64_t> end_rows) {
  for (unsigned code = 0; code < end_rows.size(); ++code) {
    if (end_rows[code] != alphabet.first_row(code) + alphabet.count(code))
      throw_changed_while_read("the BWT");
  }
}

}  // namespace bwtlab::detail
