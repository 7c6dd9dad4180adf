// Visits a batch of narrow nodes and finds their Weiner links, which is most of the wavefront's
// work.
#if defined(BWTLAB_NARROW_NODES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_NARROW_NODES_INL
#undef BWTLAB_NARROW_NODES_INL
#else
#define BWTLAB_NARROW_NODES_INL
#endif

#include "bwtlab/rank/detail/dna_cursor-inl.hpp"
#include "bwtlab/traversal/detail/children.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

/// Of the `rows` that hold one symbol, those that are the first such row in their child. The
/// addition carries each child's start across the other symbols' rows to the next of `rows`.
/// The symbol leads to a node exactly if there are two such rows. For words or vectors of them.
template <class Bits>
HWY_INLINE Bits child_starts(Bits shape, Bits rows, Bits other_rows) {
  return (((shape & other_rows) + other_rows) | shape) & rows;
}

HWY_INLINE NarrowNode extension(std::uint64_t begin, std::uint64_t depth, std::uint32_t starts,
                                std::uint32_t rows) {
  return {begin, depth + 1, static_cast<std::uint32_t>(extract_bits(starts, rows)),
          count_ones(rows)};
}

HWY_INLINE NarrowNode node_at(std::span<const Word> batch, std::size_t index) {
  return NarrowNode::read(&batch[index * NarrowNode::kWords]);
}

/// For any cursor, one node at a time. Returns the number of boundaries.
template <class Cursor, class Visitor>
HWY_INLINE std::uint64_t expand_narrow_nodes(const Cursor& cursor, unsigned symbols,
                                             std::span<const Word> batch, Visitor& visitor,
                                             Children& children) {
  constexpr std::size_t kLookahead = 32;
  const std::size_t nodes = batch.size() / NarrowNode::kWords;
  // A child has two rows or more; one slot more takes the write that is not kept.
  const std::size_t most_children = nodes * std::min(symbols, kWindowRows / 2) + 1;
  auto slot = children.open(most_children, most_children * NarrowNode::kWords);
  std::uint64_t boundaries = 0;
  for (std::size_t at = 0, ahead = 0; at < nodes; ++at) {
    for (; ahead < std::min(nodes, at + kLookahead); ++ahead) {
      cursor.prefetch(node_at(batch, ahead).begin);
      visitor.prefetch(node_at(batch, ahead).begin + 1);
    }
    const NarrowNode node = node_at(batch, at);
    visitor.visit(node);
    boundaries += count_ones(node.boundaries());
    const auto keep_child = [&](unsigned code, std::uint64_t begin,
                                std::uint32_t rows) BWTLAB_INLINE_LAMBDA {
      const std::uint32_t starts = child_starts(node.shape, rows, ~rows);
      extension(begin, node.depth, starts, rows).write(slot.record);
      slot.keep_if(has_two_bits(starts), code, NarrowNode::kWords);
    };
    cursor.for_each_in_window(node.begin, node.rows(), keep_child);
  }
  children.close(slot);
  return boundaries;
}

/// Up to 64 DNA nodes side by side, so that vectors can test which symbols lead on from each. A
/// node has one Weiner link on average, and only those links cost a rank.
template <unsigned Symbols>
struct NodeGroup {
  static constexpr std::size_t kNodes = 64;
  using Column = std::array<std::uint32_t, kNodes>;

  HWY_INLINE void put(std::size_t at, const NarrowNode& node,
                      const std::array<std::uint64_t, 3>& window) {
    for (unsigned plane = 0; plane < 3; ++plane) planes[plane][at] = window[plane];
    shapes[at] = node.shape;
    sizes[at] = node.size;
  }

  /// Fills `rows` and `starts` for a symbol, and marks which of the `count` nodes it leads on from.
  HWY_INLINE std::uint64_t find_links(unsigned code, std::size_t count) {
    const hn::CappedTag<std::uint32_t, 16> tag;
    const auto one = hn::Set(tag, 1);
    std::uint64_t linked = 0;
    for (std::size_t at = 0; at < count; at += hn::Lanes(tag)) {
      auto mine = (one << hn::Load(tag, &sizes[at])) - one;
      for (unsigned plane = 0; plane < 3; ++plane) {
        const auto bits = hn::Load(tag, &planes[plane][at]);
        mine = (code >> plane & 1) != 0 ? bits & mine : hn::AndNot(bits, mine);
      }
      const auto first = child_starts(hn::Load(tag, &shapes[at]), mine, hn::Not(mine));
      hn::Store(mine, tag, &rows[at]);
      hn::Store(first, tag, &starts[at]);
      linked |= mask_bits(tag, hn::Ne(first & (first - one), hn::Zero(tag))) << at;
    }
    return linked & (~std::uint64_t{0} >> (kNodes - count));
  }

  alignas(64) std::array<Column, 3> planes{};
  alignas(64) Column shapes{};
  alignas(64) Column sizes{};
  alignas(64) Column rows{};
  alignas(64) Column starts{};
};

template <unsigned Symbols, class Visitor>
HWY_INLINE std::uint64_t expand_narrow_nodes(const DnaCursor<Symbols>& cursor, unsigned,
                                             std::span<const Word> batch, Visitor& visitor,
                                             Children& children) {
  using Group = NodeGroup<Symbols>;
  const std::size_t nodes = batch.size() / NarrowNode::kWords;
  // A node's rows may reach into a second block.
  const auto prefetch_ranks = [&](std::size_t at) BWTLAB_INLINE_LAMBDA {
    const NarrowNode node = node_at(batch, at);
    cursor.prefetch(node.begin);
    cursor.prefetch(node.begin + node.rows() - 1);
  };
  const auto prefetch_visit = [&](std::size_t at) BWTLAB_INLINE_LAMBDA {
    visitor.prefetch(node_at(batch, at).begin + 1);
  };
  for (std::size_t at = 0; at < std::min(nodes, Group::kNodes); ++at) {
    prefetch_ranks(at);
    prefetch_visit(at);
  }

  auto slot = children.open(ceil_div(nodes, Group::kNodes) * Symbols, batch.size() * Symbols);
  Group group;
  std::uint64_t boundaries = 0;
  for (std::size_t first = 0; first < nodes; first += Group::kNodes) {
    const std::size_t count = std::min(Group::kNodes, nodes - first);
    for (std::size_t at = 0; at < count; ++at) {
      prefetch_visit(std::min(first + at + Group::kNodes, nodes - 1));
      const NarrowNode node = node_at(batch, first + at);
      visitor.visit(node);
      boundaries += count_ones(node.boundaries());
      group.put(at, node, cursor.window(node.begin, node.rows()));
    }
    // The next group's loads are spread over both loops, so that memory is never idle.
    std::size_t ahead = first + count;
#pragma GCC unroll 5
    for (unsigned code = 0; code < Symbols; ++code) {
      Word* record = slot.record;
      for (std::uint64_t linked = group.find_links(code, count); linked != 0;
           linked &= linked - 1) {
        prefetch_ranks(std::min(ahead++, nodes - 1));
        const unsigned at = lowest_bit(linked);
        const NarrowNode node = node_at(batch, first + at);
        extension(cursor.lf(code, node.begin), node.depth, group.starts[at], group.rows[at])
            .write(record);
        record += NarrowNode::kWords;
      }
      slot.keep_if(record != slot.record, code, record - slot.record);
    }
    for (; ahead < std::min(nodes, first + 2 * Group::kNodes); ++ahead) prefetch_ranks(ahead);
  }
  children.close(slot);
  return boundaries;
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
