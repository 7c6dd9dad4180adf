// The index of Jeremy Buhler's lecture notes on the BWT (CSE 584A, 2016): occ(a, i) for every
// symbol and row, and the whole suffix array. Counting takes O(m) time on any alphabet, and each
// match O(1).
#pragma once

#include <cstdint>
#include <string_view>

#include "bwtlab/core/alphabet.hpp"
#include "bwtlab/core/buffer.hpp"
#include "bwtlab/core/error.hpp"
#include "bwtlab/core/interval.hpp"
#include "bwtlab/core/work.hpp"
#include "bwtlab/transform/invert.hpp"

namespace bwtlab {

class FullTable {
 public:
  /// Throws Unsupported past 2^30 entries, which are 4 GiB.
  static void require_room(const Composition& whole) {
    if (whole.size() * std::max(1U, whole.symbols()) > 1 << 30)
      throw Unsupported("the full table of ranks would have more than 2^30 entries");
  }

  FullTable(const Bwt& bwt, const Options& options)
      : counts_(bwt.composition().counts),
        alphabet_(bwt.composition()),
        suffixes_(suffix_array_lf_walk(bwt, SuffixOrder::by_row, options)),
        occ_((bwt.size() + 1) * alphabet_.size()) {
    options.begin_phase("rank");
    const unsigned sigma = alphabet_.size();
    for_each_piece(bwt.source(), [&](std::uint64_t row, Bytes piece) {
      for (const std::uint8_t byte : piece) {
        std::uint32_t* const next = occ_.data() + (row + 1) * sigma;
        std::copy_n(next - sigma, sigma, next);
        if (counts_[byte] > 0 && row != bwt.terminator_row()) ++next[alphabet_.code(byte)];
        ++row;
      }
    });
  }

  /// The notes' FIND, with rows from 0 and the end excluded.
  Interval find(std::string_view pattern) const {
    Interval rows{0, alphabet_.rows()};
    for (std::size_t k = pattern.size(); k-- > 0 && !rows.empty();) {
      const auto byte = static_cast<std::uint8_t>(pattern[k]);
      if (counts_[byte] == 0) return {};
      const unsigned a = alphabet_.code(byte);
      rows = {alphabet_.first_row(a) + occ(a, rows.begin),
              alphabet_.first_row(a) + occ(a, rows.end)};
    }
    return rows;
  }

  std::uint64_t position(std::uint64_t row) const { return suffixes_[row]; }
  std::uint64_t size_in_bytes() const {
    return occ_.size() * sizeof(std::uint32_t) + suffixes_.bytes().size();
  }

 private:
  std::uint64_t occ(unsigned a, std::uint64_t row) const {
    ++counted_work.ranks;
    return occ_[row * alphabet_.size() + a];
  }

  ByteCounts counts_;
  Alphabet alphabet_;
  IntArray suffixes_;
  Buffer<std::uint32_t> occ_;
};

}  // namespace bwtlab
