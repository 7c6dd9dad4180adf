// Belazzougui's traversal of the Weiner link tree, as Prezza and Rosone extend it to collections
// and to two BWTs (sections 3, 5 and 9 of "Space-efficient construction of compressed suffix
// trees").
#if defined(BWTLAB_WEINER_STACK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_WEINER_STACK_INL
#undef BWTLAB_WEINER_STACK_INL
#else
#define BWTLAB_WEINER_STACK_INL
#endif

#include "bwtlab/rank/detail/extenders-inl.hpp"
#include "bwtlab/traversal/detail/weiner_stack.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

/// Whether the suffixes that end at a node are one child, a leaf, as in the paper, or a child each.
enum class Terminators { alike, distinct };

/// Algorithm 1. Visits the root and each right-maximal string, as a WideNode.
template <class Rank, unsigned Sides, class Visit>
HWY_INLINE void nodes_by_stack(Extender<Rank, Sides>& extender, Terminators terminators,
                               Visit visit) {
  using Bounds = std::span<const Bound<Sides>>;
  WeinerStack<Sides> stack;
  {
    std::vector<Bound<Sides>> root = {{}, extender.strings()};
    get_intervals(extender, Range<Sides>{{}, extender.rows()}, 1,
                  [&](std::uint64_t, const Range<Sides>& range)
                      HWY_ATTR { root.push_back(range.end); });
    std::sort(root.begin(), root.end());
    stack.stage(root);
    stack.push_staged(0);
  }
  const std::uint64_t most_ending = terminators == Terminators::alike ? 1 : 2;
  const auto is_node = [=](Bounds bounds) BWTLAB_INLINE_LAMBDA {
    return std::min(WideNode<Sides>{0, bounds}.terminators(), most_ending) + bounds.size() - 2 >= 2;
  };
  while (!stack.empty()) {
    const WideNode<Sides> node = stack.pop();
    visit(node);
    extender.extend_node(node.bounds, is_node, [&](Bounds bounds) BWTLAB_INLINE_LAMBDA {
      extender.prefetch(bounds.front());
      stack.stage(bounds);
    });
    stack.push_staged(node.depth + 1);
  }
}

/// Algorithms 2 and 3 on a stack. Calls `visit(range, depth)` for the terminators' rows, and for
/// those of each other suffix that `least_rows` strings share.
template <class Rank, unsigned Sides, class Visit>
HWY_INLINE void leaves_by_stack(const Extender<Rank, Sides>& extender, std::uint64_t least_rows,
                                Visit visit) {
  struct Leaf {
    Range<Sides> range;
    std::uint64_t depth;
  };
  std::vector<Leaf> stack = {{{{}, extender.strings()}, 0}};
  while (!stack.empty()) {
    const Leaf leaf = stack.back();
    stack.pop_back();
    visit(leaf.range, leaf.depth);
    const std::size_t below = stack.size();
    get_intervals(extender, leaf.range, least_rows,
                  [&](std::uint64_t, const Range<Sides>& range) BWTLAB_INLINE_LAMBDA {
                    extender.prefetch(range.begin);
                    stack.push_back({range, leaf.depth + 1});
                  });
    if (stack.size() - below < 2) continue;
    std::sort(
        stack.data() + below, stack.data() + stack.size(),
        [](const Leaf& left, const Leaf& right) { return left.range.rows() > right.range.rows(); });
  }
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
