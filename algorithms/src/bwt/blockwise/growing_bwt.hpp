#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "bwtlab/core/alphabet.hpp"
#include "bwtlab/core/buffer.hpp"
#include "bwtlab/core/options.hpp"
#include "bwtlab/core/strings.hpp"
#include "core/insertion.hpp"

namespace bwtlab::detail {

/// The BWT of the text's end, in the memory that the whole BWT will fill, with ranks. It starts as
/// the last terminator alone. The longest suffix has no symbol before it yet: its row is the hole,
/// which holds a terminator. Subclasses lay the rows out in cache lines.
class GrowingBwt : public ByteSource {
 public:
  /// Counters restart at each superblock, and so fit in 16 bits.
  static constexpr unsigned kSuperblockShift = 16;
  static constexpr std::uint64_t kSuperblockRows = 1 << kSuperblockShift;
  /// A bound on what a thread holds while it rewrites a superblock.
  static constexpr std::uint64_t kThreadBytes = 256 << 10;

  struct alignas(64) Line {
    std::array<std::uint8_t, 64> bytes;
  };

  /// What is to become one superblock.
  struct Rewrite {
    /// The old lines and two more, which are zeros after the last row. Its rows start at `skipped`.
    const Line* old;
    unsigned skipped;
    std::span<const std::uint64_t> insertions;
    std::uint64_t first_row;
    std::uint64_t rows;
    /// Takes how often each code occurs.
    std::uint64_t* totals;
  };

  std::uint64_t size() const override { return rows_; }
  std::uint64_t hole() const { return hole_; }
  const SymbolCodes& codes() const { return codes_; }
  const Line* lines() const { return lines_.data(); }
  /// For each superblock and code: the code's first row plus its occurrences before the superblock.
  const std::uint64_t* superblocks() const { return superblocks_.data(); }

  /// Whether each symbol occurs as often as `composition` says.
  bool has_counts(const Composition& composition) const;

  /// Fills the hole, and inserts rows, which are ascending. O(rows) time, in place.
  void grow(unsigned hole_code, std::span<const std::uint64_t> insertions, std::uint64_t new_hole,
            unsigned threads);

 protected:
  GrowingBwt(const Composition& composition, unsigned line_rows);

  /// The memory of this class, with what `threads` threads set aside to insert `k` rows.
  static std::uint64_t common_bytes(const Composition& composition, unsigned line_rows,
                                    std::uint64_t k, unsigned threads);

  Line* writable_lines() { return lines_.data(); }

 private:
  virtual void fill(std::uint64_t row, unsigned code) = 0;
  virtual void prepare(std::span<const std::uint64_t> /*insertions*/) {}
  virtual void rewrite(const Rewrite& work) = 0;

  void insert(std::span<const std::uint64_t> insertions, unsigned threads);
  void accumulate_totals(std::uint64_t superblocks);

  SymbolCodes codes_;
  unsigned line_rows_;
  Buffer<Line> lines_;
  Buffer<std::uint64_t> superblocks_;
  std::uint64_t rows_ = 1;
  std::uint64_t hole_ = 0;
};

}  // namespace bwtlab::detail
