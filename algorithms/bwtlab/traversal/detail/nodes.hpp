// Suffix tree nodes as the traversals store them: records of 64-bit words.
//
// Each terminator counts as a child of its own. Then LCP[i] is the depth of the one node that has a
// boundary between two children at row i, for texts and collections alike.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bwtlab/core/detail/alphabet.hpp"
#include "bwtlab/core/detail/bits.hpp"

namespace bwtlab::detail {

using Word = std::uint64_t;

/// Records have 43 bits for a depth.
inline constexpr std::uint64_t kMostRows = std::uint64_t{1} << 43;

/// A node of at most kWindowRows rows, in two words.
struct NarrowNode {
  static constexpr std::size_t kWords = 2;

  std::uint64_t begin;
  std::uint64_t depth;
  /// Bit i is set where a child starts at row begin + i.
  std::uint32_t shape;
  std::uint32_t size;

  static NarrowNode read(const Word* record) {
    return {record[0] >> 16, (record[0] & 0x7FF) << 32 | record[1] >> 32,
            static_cast<std::uint32_t>(record[1]),
            static_cast<std::uint32_t>(record[0] >> 11 & 31)};
  }
  void write(Word* record) const {
    record[0] = begin << 16 | size << 11 | depth >> 32;
    record[1] = depth << 32 | shape;
  }

  static constexpr std::size_t words() { return kWords; }
  unsigned rows() const { return size; }
  /// The bits of `shape` that lie between two children.
  std::uint32_t boundaries() const { return shape & ~1U; }
};

/// A node of any size, as a view of its record: a header word, then its bounds.
///
/// Rows from bounds[0] to bounds[1] are the suffixes that end at this node, if there are any. Each
/// later pair of neighbouring bounds encloses one child, and is never empty.
struct WideNode {
  std::uint64_t depth;
  std::span<const Word> bounds;

  static WideNode read(const Word* record) {
    return {record[0] >> 16, {record + 1, record[0] & 0xFFFF}};
  }

  /// Writes the node whose bounds are `mapped` without its empty children. `record` has room for
  /// mapped.size() + 1 words.
  static WideNode write(Word* record, std::uint64_t depth, std::span<const Word> mapped) {
    record[1] = mapped[0];
    record[2] = mapped[1];
    std::size_t bounds = 2;
    for (std::size_t at = 2; at < mapped.size(); ++at) {
      record[1 + bounds] = mapped[at];
      bounds += mapped[at] != mapped[at - 1] ? 1 : 0;
    }
    record[0] = depth << 16 | bounds;
    return {depth, {record + 1, bounds}};
  }

  std::size_t words() const { return bounds.size() + 1; }
  std::uint64_t rows() const { return bounds.back() - bounds.front(); }
  std::uint64_t terminators() const { return bounds[1] - bounds[0]; }
  std::span<const Word> symbol_child_starts() const { return bounds.subspan(1, bounds.size() - 2); }
  std::uint64_t children() const { return terminators() + bounds.size() - 2; }

  /// Calls `visit(row)` for each row that starts a child other than the first.
  template <class Visit>
  [[gnu::always_inline]] void for_each_boundary(Visit&& visit) const {
    for (std::uint64_t row = bounds[0] + 1; row < bounds[1]; ++row) visit(row);
    for (const std::uint64_t row : symbol_child_starts().subspan(terminators() == 0 ? 1 : 0)) {
      visit(row);
    }
  }

  /// The same node in the narrow form, which must hold its rows.
  NarrowNode narrow() const {
    std::uint64_t shape = low_bits(terminators());
    for (const std::uint64_t bound : bounds) shape |= std::uint64_t{1} << (bound - bounds[0]);
    return {bounds[0], depth, static_cast<std::uint32_t>(shape & low_bits(rows())),
            static_cast<std::uint32_t>(rows())};
  }
};

/// The record of the root, whose children are the terminators and the symbols.
inline std::vector<Word> root_record(const Alphabet& alphabet) {
  std::vector<Word> bounds = {0};
  for (unsigned code = 0; code <= alphabet.size(); ++code) {
    bounds.push_back(alphabet.first_row(code));
  }
  std::vector<Word> record(bounds.size() + 1);
  WideNode::write(record.data(), 0, bounds);
  return record;
}

}  // namespace bwtlab::detail
