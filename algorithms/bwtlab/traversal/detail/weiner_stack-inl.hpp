// Belazzougui's traversal of the Weiner link tree, as Prezza and Rosone extend it to collections
// (sections 3 and 5 of "Space-efficient construction of compressed suffix trees"). Here, unlike in
// the wavefront, all the suffixes that end at a node make up one child: a leaf.
#if defined(BWTLAB_WEINER_STACK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_WEINER_STACK_INL
#undef BWTLAB_WEINER_STACK_INL
#else
#define BWTLAB_WEINER_STACK_INL
#endif

#include "bwtlab/rank/detail/dna_cursor-inl.hpp"
#include "bwtlab/rank/detail/sampled_cursor-inl.hpp"
#include "bwtlab/traversal/detail/weiner_stack.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

// Visits `start` and, depth first, those of its left extensions with at least `LeastBounds`
// distinct bounds: 3 for a right-maximal string, 2 for any interval.
template <std::size_t LeastBounds, class Rank, class Visit>
HWY_INLINE void follow_weiner_links(const Rank& rank, std::span<const std::uint64_t> start,
                                    Visit&& visit) {
  const auto cursor = cursor_on(rank);
  WeinerStack stack(rank.alphabet().size());
  stack.stage(start, LeastBounds);
  stack.push_staged(0);
  while (!stack.empty()) {
    const WeinerStack::Entry top = stack.pop();
    visit(top.bounds, top.depth);
    const auto stage = [&](unsigned, std::span<const std::uint64_t> bounds)
                           BWTLAB_INLINE_LAMBDA { stack.stage(bounds, LeastBounds); };
    cursor.for_each_extension(top.bounds, stage);
    stack.push_staged(top.depth + 1);
  }
}

/// Algorithm 1. Calls `visit(first, depth)` for each right-maximal string W, where `first` holds
/// the first row of each child of W and then the end of its rows, and `depth` is |W|.
template <class Rank, class Visit>
HWY_INLINE void for_each_node(const Rank& rank, Visit&& visit) {
  const std::vector<Word> root = root_record(rank.alphabet());
  follow_weiner_links<3>(rank, WideNode::read(root.data()).bounds, visit);
}

/// Algorithm 2. Calls `visit({begin, end}, depth)` for the rows of each suffix that several strings
/// share. As in section 10, a range is not followed once it is down to one row.
template <class Rank, class Visit>
HWY_INLINE void for_each_shared_leaf(const Rank& rank, Visit&& visit) {
  const std::array<std::uint64_t, 2> terminators = {0, rank.alphabet().strings()};
  follow_weiner_links<2>(rank, terminators, visit);
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
