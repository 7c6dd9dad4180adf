// Bit planes have codes for only a few symbols, which they are said to hold. The rows of any
// others, such as the IUPAC codes of a genome, are listed.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "bwtlab/core/alphabet.hpp"

namespace bwtlab::detail {

/// The counts of the `held` most frequent symbols, and 0 for the others. Ties go to the smaller
/// byte, which stored indexes rely on.
ByteCounts most_frequent(const ByteCounts& counts, unsigned held);

/// The rows of all other symbols than the `held` most frequent.
std::uint64_t rare_row_count(const Composition& composition, unsigned held);

/// Which symbols the planes hold, and the rows of each of the others.
class RareRows {
 public:
  /// The planes hold the bytes that have a count in `held`. Codes, both of `alphabet` and of the
  /// planes, are in byte order from `first_code`: 0 as in Alphabet, or 1 as in SymbolCodes.
  RareRows(const Alphabet& alphabet, const ByteCounts& held, unsigned first_code);

  /// A symbol's code in the planes. For a rare symbol it is `first_code` - 1, modulo 256.
  unsigned held_code(std::size_t code) const { return held_codes_[code]; }

  /// Ascending, and empty for a symbol that the planes hold. There is room for all its rows.
  std::vector<std::uint64_t>& rows(unsigned code) { return rows_[code]; }
  const std::vector<std::uint64_t>& rows(unsigned code) const { return rows_[code]; }

  /// How often a rare symbol occurs before `row`.
  std::uint64_t rank(unsigned code, std::uint64_t row) const {
    const std::vector<std::uint64_t>& rows = rows_[code];
    return std::lower_bound(rows.begin(), rows.end(), row) - rows.begin();
  }

 private:
  std::array<std::uint8_t, 256> held_codes_;
  std::vector<std::vector<std::uint64_t>> rows_;
};

}  // namespace bwtlab::detail
