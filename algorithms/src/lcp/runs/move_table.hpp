#pragma once

#include <cstdint>

#include "runs/run_table.hpp"

namespace bwtlab::detail {

/// LF on a RunTable's subruns, after Nishimoto and Tabei's move structure (ICALP 2021). A row is a
/// subrun and an offset, and a step reads one record, with no rank. It takes 12.5 bytes a subrun.
class MoveTable {
 public:
  struct Move {
    /// Where LF takes the head, unless it holds a terminator.
    std::uint32_t to_subrun;
    std::uint16_t to_offset;
    std::uint16_t last_offset;
    /// The low bits of the head's row.
    std::uint16_t low_row;
    /// Free for the caller, which has this cache line loaded anyway.
    std::uint8_t spare;
  };

  /// A subrun packed above an offset. After fast_forward, cursors sort as their rows do.
  using Cursor = std::uint64_t;
  static constexpr unsigned kOffsetBits = 17;
  static Cursor cursor(std::uint64_t subrun, std::uint64_t offset) {
    return subrun << kOffsetBits | offset;
  }
  static std::uint64_t subrun_of(Cursor at) { return at >> kOffsetBits; }
  static std::uint64_t offset_of(Cursor at) { return at & low_bits(kOffsetBits); }

  /// `table` must outlive this object, and have fewer than 2^32 subruns.
  explicit MoveTable(const RunTable& table);

  Move& operator[](std::uint64_t subrun) { return moves_[subrun]; }
  const Move& operator[](std::uint64_t subrun) const { return moves_[subrun]; }

  Cursor cursor_at(std::uint64_t row) const;
  std::uint64_t row_of(Cursor at) const;

  /// The result's offset may lie beyond its subrun.
  static Cursor lf(const Move& move, std::uint64_t offset) {
    return cursor(move.to_subrun, move.to_offset + offset);
  }

  /// The same row, with an offset that lies within its subrun.
  [[gnu::always_inline]] Cursor fast_forward(Cursor at) const {
    // The table is not balanced, so a far subrun is found by its row.
    constexpr unsigned kMostPassed = 24;
    std::uint64_t subrun = subrun_of(at);
    std::uint64_t offset = offset_of(at);
    for (const std::uint64_t far = subrun + kMostPassed; offset > moves_[subrun].last_offset;) {
      offset -= moves_[subrun++].last_offset + 1;
      if (subrun == far) [[unlikely]]
        return cursor_at(row_of(at));
    }
    return cursor(subrun, offset);
  }

 private:
  static constexpr unsigned kRowEvery = 16;

  const RunTable& table_;
  Buffer<Move> moves_;
  Buffer<std::uint64_t> some_rows_;
};

}  // namespace bwtlab::detail
