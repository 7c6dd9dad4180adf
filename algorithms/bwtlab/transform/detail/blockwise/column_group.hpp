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
  /// Each one's number in its group, above the codes of ColumnGroup::held() of its symbols.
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
  static constexpr std::uint64_t kLongest = 510;

  /// The at most `most` strings from position `first` to `end`.
  ColumnGroup(const Text& text, const SymbolCodes& codes, std::uint64_t first, std::uint64_t end,
              std::uint64_t most);

  std::uint64_t size() const { return lengths_.size(); }
  /// How many symbols fit beside a string's number: three bits each, from its end backward, and 0
  /// once its start is passed.
  unsigned held() const { return held_; }
  /// The rows of their terminators.
  void start(Column& column, unsigned threads) const;
  /// Gives the first `count` strings of the column their symbols from `depth` before their ends.
  void refill(Column& column, std::uint64_t count, std::uint64_t depth, std::uint64_t* spare,
              unsigned threads) const;

 private:
  void pack(std::uint64_t depth, std::uint64_t* strings, unsigned threads) const;

  const Text& text_;
  const SymbolCodes& codes_;
  unsigned held_;
  std::vector<std::uint16_t> lengths_;
  /// The position of each batch of strings that is read at once, and the end of the last.
  std::vector<std::uint64_t> batch_starts_;
};

}  // namespace bwtlab::detail
