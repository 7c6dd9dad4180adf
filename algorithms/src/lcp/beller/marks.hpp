// A level of the queue as bit vectors. That works because the intervals of strings of one length do
// not overlap. Each class is constructed from the number of rows. Items are added in any order, and
// then all taken, in row order, which leaves it empty again.
#pragma once

#include <array>
#include <cstdint>

#include "bwtlab/core/detail/bit_vector.hpp"
#include "rank/bounds.hpp"

namespace bwtlab::detail {

/// The rows of a string, within those of the string without its last symbol.
struct NestedRange {
  Range<1> inner;
  Range<1> outer;
};

template <class Item>
class Marks;

/// 2n bits: each range's first row and its last.
template <>
class Marks<Range<1>> {
 public:
  explicit Marks(Bound<1> rows) : opens_(rows[0]), closes_(rows[0]) {}

  void add(const Range<1>& range) {
    opens_.set(range.begin[0]);
    closes_.set(range.end[0] - 1);
    passed_ = 0;
  }
  Range<1> take() {
    const std::uint64_t begin = opens_.take_first(passed_);
    passed_ = closes_.take_first(begin) + 1;
    return {{begin}, {passed_}};
  }

 private:
  BitVector opens_;
  BitVector closes_;
  std::uint64_t passed_ = 0;
};

/// 4n bits, as in section 6 of Prezza and Rosone's paper.
template <>
class Marks<NestedRange> {
 public:
  explicit Marks(Bound<1> rows) : inner_(rows), outer_(rows) {}

  void add(const NestedRange& ranges) {
    inner_.add(ranges.inner);
    outer_.add(ranges.outer);
    enclosing_ = {};
  }
  NestedRange take() {
    const Range<1> inner = inner_.take();
    if (inner.end > enclosing_.end) enclosing_ = outer_.take();
    return {inner, enclosing_};
  }

 private:
  Marks<Range<1>> inner_;
  Marks<Range<1>> outer_;
  Range<1> enclosing_{};
};

/// 4n bits: the ranges of each side that are not empty, and at a pair's first row in the union,
/// which sides it has. That is section 9's form without the union's own ranges, which follow.
template <>
class Marks<Range<2>> {
 public:
  explicit Marks(Bound<2> rows)
      : sides_{Marks<Range<1>>({rows[0]}), Marks<Range<1>>({rows[1]})},
        not_empty_(2 * row_of(rows)) {}

  void add(const Range<2>& range) {
    for (unsigned side = 0; side < 2; ++side) {
      if (range.begin[side] == range.end[side]) continue;
      sides_[side].add({{range.begin[side]}, {range.end[side]}});
      not_empty_.set(2 * row_of(range.begin) + side);
    }
    passed_ = 0;
  }
  Range<2> take() {
    passed_ = not_empty_.take_first(passed_);
    const unsigned side = passed_ % 2;
    const Range<1> own = sides_[side].take();
    const Bound<1> gap = {passed_ / 2 - own.begin[0]};
    Range<1> other{gap, gap};
    if (side == 0 && not_empty_[passed_ + 1]) {
      not_empty_.reset(passed_ + 1);
      other = sides_[1].take();
    }
    if (side == 1) return {{gap[0], own.begin[0]}, {gap[0], own.end[0]}};
    return {{own.begin[0], other.begin[0]}, {own.end[0], other.end[0]}};
  }

 private:
  std::array<Marks<Range<1>>, 2> sides_;
  BitVector not_empty_;
  std::uint64_t passed_ = 0;
};

}  // namespace bwtlab::detail
