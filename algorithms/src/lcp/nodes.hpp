// Suffix tree nodes as the traversals store them: records of 64-bit words.
//
// Each terminator counts as a child of its own. Then LCP[i] is the depth of the one node that has a
// boundary between two children at row i, for texts and collections alike.
//
// With two sides, the tree is that of the union of two BWTs.
#pragma once

#include <cassert>
#include <cstdint>
#include <cstring>
#include <span>

#include "bwtlab/core/detail/bits.hpp"
#include "rank/bounds.hpp"

namespace bwtlab::detail {

/// A narrow record has five bytes for a row or a depth.
inline constexpr unsigned kRowBits = 40;

/// A node of at most kWindowRows rows, in one word more than it has sides. The bytes of its record:
///
///   one side    depth 0-4, size 5, shape 6-9,               begin 11-15
///   two sides   depth 0-4, size 5, shape 6-9, second 10-13, begin 14-18 and 19-23
template <unsigned Sides>
struct NarrowNode {
  static constexpr std::size_t kWords = Sides + 1;

  Bound<Sides> begin;
  std::uint64_t depth;
  /// Bit i is set where a child starts at its row i.
  std::uint32_t shape;
  std::uint32_t size;
  /// A mask of its rows that come from the second BWT. Their true places within a child are not
  /// known yet, so they come last in each child.
  std::uint32_t second = 0;

  static NarrowNode read(const Word* record) {
    NarrowNode node;
    node.depth = load<Word>(record, 0) & low_bits(kRowBits);
    node.size = load<std::uint8_t>(record, kSizeAt);
    node.shape = load<std::uint32_t>(record, kShapeAt);
    if constexpr (Sides == 2) node.second = load<std::uint32_t>(record, kSecondAt);
    for (unsigned side = 0; side < Sides; ++side)
      node.begin[side] = load<Word>(record, begin_at(side)) >> (64 - kRowBits);
    return node;
  }
  /// The order matters: whole words are stored, and later fields overwrite their excess bytes.
  void write(Word* record) const {
    for (unsigned side = Sides; side-- > 0;)
      store<Word>(record, begin_at(side), begin[side] << (64 - kRowBits));
    store<Word>(record, 0, depth);
    store<std::uint8_t>(record, kSizeAt, size);
    store(record, kShapeAt, shape);
    if constexpr (Sides == 2) store(record, kSecondAt, second);
    assert(read(record) == *this);
  }
  /// Advances a record to the node one deeper that has the same shape and begins at `to`.
  static void shift(Word* record, Bound<Sides> /*from*/, Bound<Sides> to) {
    NarrowNode node = read(record);
    node.begin = to;
    ++node.depth;
    node.write(record);
  }
  bool operator==(const NarrowNode&) const = default;

  static constexpr std::size_t words() { return kWords; }
  std::uint64_t first_row() const { return row_of(begin); }
  unsigned rows() const { return size; }
  /// The bits of `shape` that lie between two children.
  std::uint32_t boundaries() const { return shape & ~1U; }

 private:
  // Each field has whole bytes to itself, so that one load or store moves it.
  static constexpr std::size_t kSizeAt = 5;
  static constexpr std::size_t kShapeAt = 6;
  static constexpr std::size_t kSecondAt = 10;
  static constexpr std::size_t begin_at(unsigned side) {
    return 8 * Sides - 5 * (Sides - 1 - side);
  }

  template <class Field>
  static Field load(const Word* record, std::size_t at) {
    Field field;
    std::memcpy(&field, reinterpret_cast<const std::uint8_t*>(record) + at, sizeof field);
    return field;
  }
  template <class Field>
  static void store(Word* record, std::size_t at, Field field) {
    std::memcpy(reinterpret_cast<std::uint8_t*>(record) + at, &field, sizeof field);
  }
};

/// A node of any size: a view of its bounds, in the form that without_empty gives. Its record is a
/// header word, and then the bounds.
template <unsigned Sides>
struct WideNode {
  using Bounds = std::span<const Bound<Sides>>;

  std::uint64_t depth;
  Bounds bounds;

  static WideNode read(const Word* record) {
    return {record[0] >> 16,
            {reinterpret_cast<const Bound<Sides>*>(record + 1), record[0] & 0xFFFF}};
  }

  /// Writes the node whose bounds are `mapped`. `record` has room for all of them.
  static WideNode write(Word* record, std::uint64_t depth, Bounds mapped) {
    const Bounds kept = without_empty(mapped, reinterpret_cast<Bound<Sides>*>(record + 1));
    assert(kept.size() >> 16 == 0);
    record[0] = depth << 16 | kept.size();
    return {depth, kept};
  }

  /// As NarrowNode::shift.
  static void shift(Word* record, Bound<Sides> from, Bound<Sides> to) {
    const std::size_t words = read(record).words();
    record[0] += Word{1} << 16;
    for (std::size_t at = 0; at + 1 < words; ++at)
      record[at + 1] += to[at % Sides] - from[at % Sides];
  }

  std::size_t words() const { return bounds.size() * Sides + 1; }
  Range<Sides> range() const { return {bounds.front(), bounds.back()}; }
  std::uint64_t rows() const { return range().rows(); }
  std::uint64_t terminators() const { return row_of(bounds[1]) - row_of(bounds[0]); }
  std::uint64_t children() const { return terminators() + bounds.size() - 2; }

  /// Calls `visit(row)` for each row where a symbol's child starts, unless that is the first row.
  template <class Visit>
  [[gnu::always_inline]] void for_each_symbol_boundary(Visit&& visit) const {
    for (std::size_t at = terminators() == 0 ? 2 : 1; at + 1 < bounds.size(); ++at) {
      visit(row_of(bounds[at]));
    }
  }

  /// Calls `visit(row)` for each row that starts a child other than the first.
  template <class Visit>
  [[gnu::always_inline]] void for_each_boundary(Visit&& visit) const {
    for (std::uint64_t row = row_of(bounds[0]) + 1; row < row_of(bounds[1]); ++row) visit(row);
    for_each_symbol_boundary(visit);
  }

  /// The same node in the narrow form, which must hold its rows.
  [[gnu::always_inline]] NarrowNode<Sides> narrow() const {
    assert(rows() < 32);
    const std::uint64_t first = row_of(bounds[0]);
    std::uint64_t shape = low_bits(terminators()) | 1;
    std::uint64_t second = 0;
    for (std::size_t at = 1; at < bounds.size(); ++at) {
      // Where one child ends the next starts. Its rows of the second side are the bits just below.
      const std::uint64_t end = std::uint64_t{1} << (row_of(bounds[at]) - first);
      shape |= end;
      if constexpr (Sides == 2) second |= end - (end >> (bounds[at][1] - bounds[at - 1][1]));
    }
    return {bounds[0], depth, static_cast<std::uint32_t>(shape & low_bits(rows())),
            static_cast<std::uint32_t>(rows()), static_cast<std::uint32_t>(second)};
  }
};

}  // namespace bwtlab::detail
