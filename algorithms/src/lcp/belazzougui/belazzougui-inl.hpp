// Belazzougui's traversal: the nodes of the suffix tree, depth first along their Weiner links, from
// the BWT alone. O(n log sigma) time, and O(sigma^2 log^2 n) bits beside the BWT.
//
// Belazzougui, "Linear time construction of compressed text indices in compact space", STOC 2014,
// doi:10.1145/2591796.2591885. It is written here as in sections 3, 5 and 9 of
// Prezza and Rosone, "Space-efficient construction of compressed suffix trees", Theoretical
// Computer Science 852, 2021, doi:10.1016/j.tcs.2020.11.024, which extends it to collections and to
// two BWTs. The lines that the comments name are those of their Algorithms 1 and 2.
//
// Their repr(W) is a WideNode: `bounds` is first_W, and `depth` is |W|.
#if defined(BWTLAB_BELAZZOUGUI_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_BELAZZOUGUI_INL
#undef BWTLAB_BELAZZOUGUI_INL
#else
#define BWTLAB_BELAZZOUGUI_INL
#endif

#include "lcp/belazzougui/weiner_stack.hpp"
#include "rank/extenders-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

/// Whether the suffixes that end at a node are one child, a leaf, as in the paper, or a child each.
enum class Terminators { alike, distinct };

/// first_W for the empty string: where the terminators' rows end, and those of each symbol.
template <unsigned Sides>
HWY_INLINE std::vector<Bound<Sides>> root_bounds(const LeftExtender<Sides> auto& extender) {
  std::vector<Bound<Sides>> root = {{}, extender.strings()};
  get_intervals(extender, Range<Sides>{{}, extender.rows()}, 1,
                [&](std::uint64_t, const Range<Sides>& range)
                    HWY_ATTR { root.push_back(range.end); });
  std::sort(root.begin(), root.end());
  return root;
}

/// Theorem 1 and Algorithm 1. Visits the root and each right-maximal string, as a WideNode.
template <class Rank, unsigned Sides, class Visit>
HWY_INLINE void nodes_by_stack(Extender<Rank, Sides>& extender, Terminators terminators,
                               Visit visit) {
  using Bounds = std::span<const Bound<Sides>>;
  const std::uint64_t most_ending = terminators == Terminators::alike ? 1 : 2;
  const auto is_right_maximal = [=](Bounds bounds) BWTLAB_INLINE_LAMBDA {
    const std::uint64_t by_symbols = bounds.size() - 2;
    return std::min(WideNode<Sides>{0, bounds}.terminators(), most_ending) + by_symbols >= 2;
  };
  WeinerStack<Sides> stack;  // Line 4.
  stack.stage(root_bounds<Sides>(extender));
  stack.push_staged(0);  // Line 5.
  while (!stack.empty()) {
    const WideNode<Sides> node = stack.pop();  // Line 7.
    // Lines 8 to 11: the LCP value at each bound between two children is the node's depth.
    visit(node);
    // Line 12: BWT.Weiner gives repr(cW) for each symbol c that leaves cW right-maximal.
    extender.extend_node(node.bounds, is_right_maximal, [&](Bounds bounds) BWTLAB_INLINE_LAMBDA {
      extender.prefetch(bounds.front());
      stack.stage(bounds);
    });
    // Lines 13 to 16: the one with the fewest rows is pushed last, which keeps the stack low.
    stack.push_staged(node.depth + 1);
  }
}

/// Algorithms 2 and 3 on a stack. Calls `visit(range, depth)` for the terminators' rows, and for
/// those of each other suffix that `least_rows` strings share.
template <class Rank, unsigned Sides, class Visit>
HWY_INLINE void leaves_by_stack(const Extender<Rank, Sides>& extender, std::uint64_t least_rows,
                                Visit visit) {
  CountedVector<Leaf<Sides>> stack = {{{{}, extender.strings()}, 0}};  // Line 9.
  while (!stack.empty()) {
    const Leaf<Sides> leaf = stack.back();  // Line 11.
    stack.pop_back();
    // Lines 12 to 14: the LCP value at each of its rows but the first is the leaf's depth.
    visit(leaf.range, leaf.depth);
    const std::size_t below = stack.size();
    // Line 18.
    get_intervals(extender, leaf.range, least_rows,
                  [&](std::uint64_t, const Range<Sides>& range) BWTLAB_INLINE_LAMBDA {
                    extender.prefetch(range.begin);
                    stack.push_back({range, leaf.depth + 1});
                  });
    if (stack.size() - below < 2) continue;
    // Lines 19 to 22: the one with the fewest rows goes on top.
    sort_most_rows_first(std::span(stack).subspan(below));
  }
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
