// Hands a group of short strings to the column-wise builder, a few symbols of each at a time.
#pragma once

#include <cstdint>
#include <vector>

#include "bwtlab/core/detail/buffer.hpp"
#include "bwtlab/transform/detail/blockwise/growing_bwt.hpp"

namespace bwtlab::detail {

/// The strings that have not ended yet, in the order of their newest rows.
struct Column {
  explicit Column(std::uint64_t capacity) : insertions(capacity), strings(capacity) {}

  Buffer<std::uint64_t> insertions;
  /// Each one's number in its group, above the codes of ColumnGroup::kHeld of its symbols.
  Buffer<std::uint64_t> strings;
};

struct GroupBounds {
  /// The position at which each group starts, and n.
  std::vector<std::uint64_t> starts;
  std::uint64_t longest = 0;
};

GroupBounds find_groups(const Text& text, std::uint64_t group);

class ColumnGroup {
 public:
  /// Three bits each, from a string's end backward; 0 once its start is passed.
  static constexpr unsigned kHeld = 13;
  static constexpr std::uint64_t kMostStrings = 1 << 23;

  /// The at most `most` strings from position `first` to `end`, which are under 2^32 apart.
  ColumnGroup(const Text& text, const SymbolCodes& codes, std::uint64_t first, std::uint64_t end,
              std::uint64_t most);

  std::uint64_t size() const { return starts_.size() - 1; }
  /// The rows of their terminators.
  void start(Column& column, unsigned threads) const;
  /// Gives the first `count` strings of the column their symbols from `depth` before their ends.
  void refill(Column& column, std::uint64_t count, std::uint64_t depth, std::uint64_t* spare,
              unsigned threads) const;

 private:
  void pack(std::uint64_t depth, std::uint64_t* strings, unsigned threads) const;

  const Text& text_;
  const SymbolCodes& codes_;
  std::uint64_t first_;
  std::vector<std::uint32_t> starts_;
};

}  // namespace bwtlab::detail
