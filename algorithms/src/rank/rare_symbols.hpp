#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "rank/dna_blocks.hpp"

namespace bwtlab::detail {

/// A row and the code of its symbol, ordered by row.
struct RareRow {
  std::uint64_t packed;

  std::uint64_t row() const { return packed >> 8; }
  std::uint8_t code() const { return packed & 0xFF; }
};

/// A BWT that is nearly all five symbols, such as a genome with a few IUPAC codes. Those five are
/// in DNA blocks, where the others look like terminators; the others' rows are listed. RareCursor
/// answers the queries.
class DnaWithRareSymbols {
 public:
  static constexpr unsigned kHeldSymbols = 5;
  static constexpr std::uint8_t kNotHeld = 0xFF;

  /// Whether at most one row in 128 has to be listed.
  static bool suits(const Composition& composition);
  /// What the lists add to the blocks.
  static std::uint64_t list_bytes(const Composition& composition);

  /// It gives codes to the symbols of `whole`, which include the BWT's.
  DnaWithRareSymbols(const Bwt& bwt, const Composition& whole, unsigned threads);
  /// These four are as for DnaBlocks.
  DnaWithRareSymbols(const Composition& whole, ArrayReader& in);
  void store(ArrayWriter& out) const;
  void check(const PageGuard& guard, std::uint64_t row) const { blocks_.check(guard, row); }
  void read(std::uint64_t first, std::span<std::uint8_t> out, std::uint8_t terminator) const;

  const Alphabet& alphabet() const { return alphabet_; }
  const DnaBlocks<kHeldSymbols>& blocks() const { return blocks_; }
  /// From a code of the blocks to that of alphabet(), and back or to kNotHeld.
  unsigned code_of_held(unsigned held) const {
    return alphabet_.code(blocks_.alphabet().byte(held));
  }
  unsigned held_code(unsigned code) const { return held_codes_[code]; }

  /// The listed rows from `begin` to before `end` <= n.
  std::span<const RareRow> between(std::uint64_t begin, std::uint64_t end) const {
    return {first_from(begin), first_from(end)};
  }

  /// For a symbol that the blocks do not hold.
  std::uint64_t lf(unsigned code, std::uint64_t row) const {
    const std::vector<std::uint64_t>& rows = rows_of_code_[code];
    return alphabet_.first_row(code) +
           (std::lower_bound(rows.begin(), rows.end(), row) - rows.begin());
  }

 private:
  static constexpr unsigned kBucketShift = 12;

  const RareRow* first_from(std::uint64_t row) const {
    const std::uint64_t* bucket = &bucket_starts_[row >> kBucketShift];
    return std::partition_point(rows_.data() + bucket[0], rows_.data() + bucket[1],
                                [&](RareRow listed) { return listed.row() < row; });
  }
  void find_held_codes();
  void list_rows(const Bwt& bwt);
  void index_rows();

  Alphabet alphabet_;
  DnaBlocks<kHeldSymbols> blocks_;
  std::array<std::uint8_t, 256> held_codes_{};
  std::vector<RareRow> rows_;
  std::vector<std::uint64_t> bucket_starts_;
  std::vector<std::vector<std::uint64_t>> rows_of_code_;
};

}  // namespace bwtlab::detail
