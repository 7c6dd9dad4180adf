// The traversal of Beller et al.: the LCP values in rising order, by extending intervals breadth
// first, from the BWT alone. O(n log sigma) time, and 5n bits beside the BWT.
//
// Beller, Gog, Ohlebusch and Schnattinger, "Computing the longest common prefix array based on the
// Burrows-Wheeler transform", Journal of Discrete Algorithms 18, 2013,
// doi:10.1016/j.jda.2012.07.007. It is written here as in sections 4, 5, 6 and 9 of
// Prezza and Rosone, "Space-efficient construction of compressed suffix trees", Theoretical
// Computer Science 852, 2021, doi:10.1016/j.tcs.2020.11.024, which extends it to collections, to
// suffix tree intervals and to two BWTs.
//
// Their triple (L, R, l) is a Range from L to R + 1, in the queue's level l.
#if defined(BWTLAB_BELLER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_BELLER_INL
#undef BWTLAB_BELLER_INL
#else
#define BWTLAB_BELLER_INL
#endif

#include "lcp/beller/level_queue.hpp"
#include "rank/extenders-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

/// The paper's U: the rows whose value is known. Row n has none, so it starts as known.
inline BitVector nothing_known(std::uint64_t n) {
  BitVector known(n);
  known.set(n);
  return known;
}

/// Pops a whole level. Calls `popped(range)` for each of its strings, and `take(range)` for each of
/// their left extensions that has `least_rows` or more.
template <class Rank, unsigned Sides, class Popped, class Take>
HWY_INLINE void get_intervals_of_level(Extender<Rank, Sides>& extender,
                                       LevelQueue<Range<Sides>, Sides>& queue,
                                       std::uint64_t least_rows, Popped popped, Take take) {
  using Ends = std::array<Bound<Sides>, 2>;
  extender.extend_each(
      queue.level_size(),
      [&]() BWTLAB_INLINE_LAMBDA {
        const Range<Sides> range = queue.pop();
        popped(range);
        return Ends{range.begin, range.end};
      },
      [=](const Ends& ends)
          BWTLAB_INLINE_LAMBDA { return row_of(ends[1]) - row_of(ends[0]) >= least_rows; },
      [&](const Ends& ends) BWTLAB_INLINE_LAMBDA {
        take(Range<Sides>{ends[0], ends[1]});
      });
}

/// Theorem 2, which is BGOS in line 2 of Algorithm 1. Calls `visit(row, value)` for each node-type
/// LCP value.
template <class Rank, unsigned Sides, class Visit>
HWY_INLINE void boundaries_by_queue(Extender<Rank, Sides>& extender, Visit visit) {
  BitVector known = nothing_known(row_of(extender.rows()));
  LevelQueue<Range<Sides>, Sides> queue(extender.rows());
  std::uint64_t depth = 0;
  // The suffix after the rows of cW does not start with cW. All smaller values are known by now, so
  // if its value is not, it shares all of cW but the last symbol: that is |W| symbols.
  const auto offer = [&](const Range<Sides>& range) BWTLAB_INLINE_LAMBDA {
    if (!known.claim(row_of(range.end))) return;  // Only if U[R + 1] = 0, which becomes 1.
    visit(row_of(range.end), depth);              // Output (R + 1, l).
    queue.push(range);                            // Push (L, R, l + 1).
  };
  // The extensions of the empty string, by the terminator and by each symbol, give the values 0.
  offer({{}, extender.strings()});
  get_intervals(extender, Range<Sides>{{}, extender.rows()}, 1,
                [&](std::uint64_t, const Range<Sides>& range) HWY_ATTR { offer(range); });
  // Pop each (L, R, l), and offer all that getIntervals(L, R) gives.
  for (depth = 1; queue.next_level(); ++depth) {
    get_intervals_of_level(
        extender, queue, 1, [](const Range<Sides>&) {}, offer);
  }
}

/// Lemma 4. Calls `visit(range, depth)` for the root and each right-maximal string, with the
/// terminators distinct. Returns how many LCP values it met.
///
/// Each interval carries that of its string without the last symbol. A new LCP value lies between
/// two children of that outer interval, which is therefore a node. It is reported the first time.
template <class Rank, class Visit>
HWY_INLINE std::uint64_t intervals_by_queue(Extender<Rank, 1>& extender, Visit visit) {
  using Ends = std::array<Bound<1>, 4>;
  const Range<1> root{{}, extender.rows()};
  BitVector known = nothing_known(root.rows());
  LevelBits generated(root.rows());
  LevelQueue<NestedRange, 1> queue(root.end);
  std::uint64_t depth = 0;
  std::uint64_t values = 0;
  const auto offer = [&](const NestedRange& ranges) BWTLAB_INLINE_LAMBDA {
    if (!known.claim(ranges.inner.end[0])) return;
    ++values;
    queue.push(ranges);
    if (generated.claim(ranges.outer.begin[0])) visit(ranges.outer, depth);
  };
  generated.claim(0);
  visit(root, 0);
  for (std::uint64_t row = 0; row < extender.strings()[0]; ++row) offer({{{row}, {row + 1}}, root});
  get_intervals(extender, root, 1, [&](std::uint64_t, const Range<1>& range) HWY_ATTR {
    offer({range, root});
  });
  for (depth = 1; queue.next_level(); ++depth) {
    generated.clear();
    extender.extend_each(
        queue.level_size(),
        [&]() BWTLAB_INLINE_LAMBDA {
          const auto [inner, outer] = queue.pop();
          return Ends{outer.begin, inner.begin, inner.end, outer.end};
        },
        // An extension whose rows end with the outer ones would find their end known.
        [](const Ends& ends) BWTLAB_INLINE_LAMBDA {
          return static_cast<bool>(int{ends[1][0] != ends[2][0]} & int{ends[2][0] != ends[3][0]});
        },
        [&](const Ends& ends) BWTLAB_INLINE_LAMBDA {
          offer({{ends[1], ends[2]}, {ends[0], ends[3]}});
        });
  }
  return values;
}

/// Algorithms 2 and 3 on a queue, with the visits of leaves_by_stack.
template <class Rank, unsigned Sides, class Visit>
HWY_INLINE void leaves_by_queue(Extender<Rank, Sides>& extender, std::uint64_t least_rows,
                                Visit visit) {
  LevelQueue<Range<Sides>, Sides> queue(extender.rows());
  queue.push({{}, extender.strings()});  // Line 9 of Algorithm 2.
  for (std::uint64_t depth = 0; queue.next_level(); ++depth) {
    // Lines 11 to 16, for all leaves of one depth.
    get_intervals_of_level(
        extender, queue, least_rows,
        [&](const Range<Sides>& leaf) BWTLAB_INLINE_LAMBDA { visit(leaf, depth); },
        [&](const Range<Sides>& range) BWTLAB_INLINE_LAMBDA { queue.push(range); });
  }
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
