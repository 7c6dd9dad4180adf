// What all rank structures share.
//
// A structure only stores; its cursor, compiled for each instruction set, answers. Cursors speak of
// symbols by their code in the Alphabet, and give ranks as LF values: the code's first row plus its
// occurrences before the row asked about, which may be any of 0..n. Every cursor has:
//
//   prefetch(row)         starts the loads that a query at `row` will need
//   prefetch_symbol(row)  starts only those that finding the symbol at `row` needs, and
//   prefetch_step(row)    once they have come, the rest of what step(row) needs
//   step(row)             the symbol at `row` and where LF takes it
//   lf(code, row)
//   for_each_in_window(row, rows, visit), unless it has window(row, rows) as DnaCursor does
//                         visit(code, lf(code, row), bits) for at least the symbols that occur
//                         twice in the `rows` <= kWindowRows rows from `row`; `bits` marks where
//   for_each_extension(bounds, visit)
//                         visit(code, mapped) for the symbols that occur twice in the rows from
//                         bounds.front() to bounds.back(), with mapped[i] = lf(code, bounds[i]);
//                         there are at most symbols + 2 bounds, in ascending order
#pragma once

#include <cstdint>
#include <span>

#include "bwtlab/core/detail/alphabet.hpp"
#include "bwtlab/core/strings.hpp"

namespace bwtlab::detail {

inline constexpr unsigned kWindowRows = 31;

struct LfStep {
  static constexpr unsigned kTerminator = 256;
  unsigned code;
  std::uint64_t row;  // Meaningless after a terminator.
};

/// Reads the rows from `first`. Those past the end, and a terminator known by its row, are given
/// as `no_symbol`.
void read_rows(const Bwt& bwt, std::uint64_t first, std::span<std::uint8_t> out,
               std::uint8_t no_symbol);

/// Throws InvalidInput unless lf(code, n), given for each code, is where the next code starts.
/// Every query stays in bounds only if this holds, and a file can change while it is being read.
void require_expected_counts(const Alphabet& alphabet, std::span<const std::uint64_t> end_rows);

}  // namespace bwtlab::detail
