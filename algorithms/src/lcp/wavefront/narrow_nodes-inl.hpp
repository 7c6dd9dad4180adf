// The Weiner links of narrow nodes, as arithmetic on their bit masks.
#if defined(BWTLAB_NARROW_NODES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_NARROW_NODES_INL
#undef BWTLAB_NARROW_NODES_INL
#else
#define BWTLAB_NARROW_NODES_INL
#endif

#include "core/bytes-inl.hpp"
#include "lcp/wavefront/children.hpp"
#include "lcp/wavefront/wavefront.hpp"
#include "rank/rank_support.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

/// Cursors on the BWTs that are followed together.
template <RankCursor Cursor, unsigned Sides>
struct InStep {
  std::array<Cursor, Sides> cursors;
  unsigned symbols;
  bool only_mixed = false;
};

template <unsigned Sides>
HWY_INLINE NarrowNode<Sides> node_at(std::span<const Word> batch, std::size_t index) {
  return NarrowNode<Sides>::read(&batch[index * NarrowNode<Sides>::kWords]);
}

/// How many of a node's rows come from one side.
template <unsigned Sides>
HWY_INLINE unsigned side_rows(const NarrowNode<Sides>& node, unsigned side) {
  if constexpr (Sides == 1) return node.size;
  return side == 1 ? count_ones(node.second) : node.size - count_ones(node.second);
}

/// Spreads a bit for each row of one side to that row's place in the node. Bits past the node's
/// rows may be garbage, in the argument and in the result.
template <unsigned Sides>
HWY_INLINE std::uint32_t in_node_order(const NarrowNode<Sides>& node, unsigned side,
                                       std::uint32_t bits) {
  if constexpr (Sides == 1) return bits;
  return deposit_bits(bits, side == 1 ? node.second : node.second ^ low_bits(node.size));
}

/// Of the `rows` that hold one symbol, those that are the first such row in their child. The
/// addition carries each child's start across the other symbols' rows to the next of `rows`.
/// The symbol leads to a node exactly if there are two such rows. For words or vectors of them.
template <class Bits>
HWY_INLINE Bits child_starts(Bits shape, Bits rows, Bits other_rows) {
  return (((shape & other_rows) + other_rows) | shape) & rows;
}

/// The node that the symbol in `rows` leads to, except that it still has its parent's `begin`.
template <unsigned Sides>
HWY_INLINE NarrowNode<Sides> extension(const NarrowNode<Sides>& node, std::uint32_t starts,
                                       std::uint32_t rows) {
  return {node.begin, node.depth + 1, static_cast<std::uint32_t>(extract_bits(starts, rows)),
          count_ones(rows),
          Sides == 1 ? 0 : static_cast<std::uint32_t>(extract_bits(node.second, rows))};
}

/// Writes that extension, and keeps it if it is a node that the traversal wants.
template <unsigned Sides>
HWY_INLINE void keep_extension(const NarrowNode<Sides>& node, unsigned code, std::uint32_t rows,
                               bool only_mixed, Children::Slot& slot) {
  const std::uint32_t starts = child_starts(node.shape, rows, ~rows);
  extension(node, starts, rows).write(slot.record);
  bool wanted = has_two_bits(starts);
  if constexpr (Sides == 2) {
    const bool mixed = ((rows & node.second) != 0) & ((rows & ~node.second) != 0);
    wanted &= mixed || !only_mixed;
  }
  slot.keep_if(wanted, code, NarrowNode<Sides>::kWords);
}

/// Maps the `begin` of an extension by LF, which completes its record.
template <class Cursor, unsigned Sides>
HWY_INLINE void move_extension(const InStep<Cursor, Sides>& step, unsigned code, Word* record) {
  NarrowNode<Sides> child = NarrowNode<Sides>::read(record);
  for (unsigned side = 0; side < Sides; ++side) {
    child.begin[side] = step.cursors[side].lf(code, child.begin[side]);
  }
  child.write(record);
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
