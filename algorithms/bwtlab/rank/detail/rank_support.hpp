// What all rank structures share.
//
// A structure only stores; its cursor, compiled for each instruction set, answers. Cursors speak of
// symbols by their code in the Alphabet, and give ranks as LF values: the code's first row plus its
// occurrences before the row asked about, which may be any of 0..n. Every cursor has:
//
//   prefetch(row)         starts the loads that any query at `row` will need
//   prefetch_symbol(row)  starts only those that finding the symbol at `row` needs, and
//   prefetch_step(row)    once they have come, the rest of what step(row) needs
//   step(row)             the symbol at `row` and where LF takes it
//   lf(code, row)         after prefetch_lf(code, row)
//   Extensions            the left extensions of a wide node, after prefetch_extensions(bounds):
//     start(cursor, bounds, codes)   sets the bits of at least the codes between the bounds
//     count(code)                    its occurrences there
//     map(code, take)                after count(code): take(i, lf(code, bounds[i])) for each bound
//     mapped_bounds(bounds)          how many that are, as the last may be repeated
#pragma once

#include <array>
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

/// One BWT's rows out of bounds that have a row for each of several.
class SideBounds {
 public:
  SideBounds() = default;
  template <std::size_t Sides>
  SideBounds(std::span<const std::array<std::uint64_t, Sides>> bounds, unsigned side)
      : first_(bounds.front().data() + side), size_(bounds.size()), stride_(Sides) {}

  std::size_t size() const { return size_; }
  std::uint64_t operator[](std::size_t at) const { return first_[at * stride_]; }
  std::uint64_t front() const { return *first_; }
  std::uint64_t back() const { return (*this)[size_ - 1]; }

 private:
  const std::uint64_t* first_;
  std::size_t size_;
  std::size_t stride_;
};

/// Reads the rows from `first`. Those past the end, and a terminator known by its row, are given
/// as `no_symbol`.
void read_rows(const Bwt& bwt, std::uint64_t first, std::span<std::uint8_t> out,
               std::uint8_t no_symbol);

/// Throws InvalidInput unless lf(code, n), given for each code, is where the code's rows end.
/// Every query stays in bounds only if this holds, and a file can change while it is being read.
void require_expected_counts(const Alphabet& alphabet, std::span<const std::uint64_t> end_rows);

}  // namespace bwtlab::detail
