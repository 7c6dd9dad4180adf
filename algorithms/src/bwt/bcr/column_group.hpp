// A group of short strings, transposed so that each step of BCR reads one column.
#pragma once

#include <cstdint>
#include <vector>

#include "bwt/blockwise/growing_bwt.hpp"
#include "bwtlab/core/buffer.hpp"
#include "core/text_builder.hpp"
#include "core/translate.hpp"

namespace bwtlab::detail {

struct GroupBounds {
  /// The position at which each group starts, and n.
  std::vector<std::uint64_t> starts;
  std::uint64_t longest = 0;
};

GroupBounds find_groups(const Text& text, std::uint64_t group);

/// Column d has the symbol of each string that stands d places before its last. Strings are
/// numbered from the longest, so those that reach a column are the first. A few columns share a
/// slab, which has a byte for each string: their symbols are its digits.
class ColumnGroup {
 public:
  static constexpr std::uint64_t kLongest = 510;
  /// Symbols are numbered from 0 here, so that four of them take two bits.
  static constexpr unsigned kTerminator = 7;

  struct Column {
    /// It has a byte for each string that reached the column before.
    const std::uint8_t* slab;
    /// The strings from this number on have their terminator here.
    std::uint64_t reaching;
    unsigned symbols;
    ByteTable digit;
  };

  /// Takes the strings from position `first` to `end`, and puts their numbers in `numbers`.
  ColumnGroup(const Text& text, Consume consume, std::uint64_t first, std::uint64_t end,
              std::span<std::uint32_t> numbers, unsigned threads);

  std::uint64_t size() const { return as_long_as_[0]; }
  /// Ask in order: the memory of the columns before is given back.
  Column column(std::uint64_t depth);

 private:
  struct Strings;

  void number(const Strings& strings, std::span<std::uint32_t> numbers);
  void pack(const Strings& strings, std::uint64_t batch, const std::uint32_t* numbers,
            std::vector<std::uint8_t>& bytes);

  const Text& text_;
  ByteTable digit_of_{};
  unsigned base_;
  unsigned digits_;
  // For each length, the strings that have at least that.
  std::vector<std::uint64_t> as_long_as_;
  std::vector<std::uint64_t> slab_starts_;
  Buffer<std::uint8_t> slabs_;
};

}  // namespace bwtlab::detail
