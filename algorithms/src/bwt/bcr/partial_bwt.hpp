#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "bwt/bcr/column_group.hpp"
#include "bwt/bcr/front.hpp"
#include "bwtlab/core/buffer.hpp"
#include "core/translate.hpp"

namespace bwtlab::detail {

/// A number for each code of a ColumnGroup.
using PerCode = std::array<std::uint64_t, 8>;

/// BCR's partial BWT, as bit planes without rank counters: a pass counts ranks as it goes. The
/// third plane takes no memory until a row needs it, which for ACGT is when the first string ends.
/// The planes grow towards lower addresses, so that a pass can rewrite them in place in row order.
class PartialBwt final : public ByteSource {
 public:
  /// A pass takes this many rows at a time, which stay in the first-level cache.
  static constexpr std::uint64_t kTileRows = 1 << 14;
  static constexpr unsigned kMostParts = 8;

  /// One thread's share of a pass.
  struct Part {
    /// Rows after the insertion. first_row is the start of a tile.
    std::uint64_t first_row;
    std::uint64_t end_row;
    /// The strings that are inserted in these rows, and the number inserted before them.
    Front front;
    std::uint64_t inserted_before;
    /// Output: the strings by inserted code. Each row is that symbol's rank within the part.
    std::array<Front, ColumnGroup::kTerminator> next;
    /// Output: the count of each code in the part.
    PerCode totals;
  };

  PartialBwt(const Composition& composition, std::uint64_t most_passes);

  std::uint64_t size() const override { return rows_; }
  void read(std::uint64_t offset, std::span<std::uint8_t> out) const override;

  /// Inserts the column's symbol for each string of the front, whose pages go back to the pool.
  void insert(const ColumnGroup::Column& column, std::span<Part> parts, PagePool& pool);

 private:
  ByteTable byte_of_{};
  std::array<Buffer<std::uint64_t>, 3> planes_;
  unsigned planes_in_use_;
  std::uint64_t first_word_;
  std::uint64_t rows_ = 0;
};

}  // namespace bwtlab::detail
