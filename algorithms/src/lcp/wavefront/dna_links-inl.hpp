// Visits a batch of narrow nodes and finds their Weiner links in DNA blocks.
#if defined(BWTLAB_DNA_LINKS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_DNA_LINKS_INL
#undef BWTLAB_DNA_LINKS_INL
#else
#define BWTLAB_DNA_LINKS_INL
#endif

#include "lcp/wavefront/narrow_nodes-inl.hpp"
#include "rank/rare_cursor-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

/// A group of nodes as a structure of arrays, so that vectors can test which symbols have a Weiner
/// link from each. A node has one link on average, and only those links cost a rank.
template <unsigned Sides>
struct NodeGroup {
  using Column = std::array<std::uint32_t, kGroupNodes>;

  /// Takes the `count` nodes that `batch` starts with.
  template <class Cursor>
  HWY_INLINE void load(std::span<const Word> batch, std::size_t count,
                       const InStep<Cursor, Sides>& step) {
    if (Sides == 1 || deposits_pay()) {
      for (std::size_t at = 0; at < count; ++at) put<true>(at, node_at<Sides>(batch, at), step);
    } else {
      for (std::size_t at = 0; at < count; ++at) put<false>(at, node_at<Sides>(batch, at), step);
      join_sides(count);
    }
  }

  template <bool Joined, class Cursor>
  HWY_INLINE void put(std::size_t at, const NarrowNode<Sides>& node,
                      const InStep<Cursor, Sides>& step) {
    std::array<std::uint32_t, 3> joined{};
    for (unsigned side = 0; side < Sides; ++side) {
      const auto window =
          step.cursors[side].blocks().window(node.begin[side], side_rows(node, side));
      for (unsigned plane = 0; plane < 3; ++plane) {
        if constexpr (Joined) joined[plane] |= in_node_order(node, side, window[plane]);
        if constexpr (!Joined) planes[3 * side + plane][at] = window[plane];
      }
    }
    for (unsigned plane = 0; Joined && plane < 3; ++plane) planes[plane][at] = joined[plane];
    shapes[at] = node.shape;
    sizes[at] = node.size;
    if constexpr (Sides == 2) seconds[at] = node.second;
  }

  /// in_node_order without PDEP, for a vector of nodes. For each row, a gap is opened in the planes
  /// of the side that lacks it: adding the bits from there up to themselves shifts them.
  HWY_INLINE void join_sides(std::size_t count) {
    const hn::CappedTag<std::uint32_t, 16> tag;
    for (std::size_t at = 0; at < count; at += hn::Lanes(tag)) {
      const auto second = hn::Load(tag, &seconds[at]);
      std::array<hn::Vec<decltype(tag)>, 3 * Sides> bits;
      for (unsigned plane = 0; plane < bits.size(); ++plane)
        bits[plane] = hn::Load(tag, &planes[plane][at]);
      auto row = hn::Set(tag, 1);
      for (auto onward = hn::Set(tag, ~0U); !hn::AllTrue(tag, (second & onward) == hn::Zero(tag));
           onward += onward, row += row) {
        const auto in_first = hn::IfThenElseZero((second & row) == row, onward);
#pragma GCC unroll 6
        for (unsigned plane = 0; plane < bits.size(); ++plane)
          bits[plane] += bits[plane] & (plane < 3 ? in_first : in_first ^ onward);
      }
      for (unsigned plane = 3; plane < bits.size(); ++plane)
        hn::Store(bits[plane - 3] | (bits[plane] & second), tag, &planes[plane - 3][at]);
    }
  }

  /// Fills `rows` and `starts` for a code of the planes. Returns a mask of the nodes, among
  /// `count`, that have a Weiner link by it.
  HWY_INLINE std::uint64_t find_links(unsigned code, std::size_t count, bool only_mixed) {
    const hn::CappedTag<std::uint32_t, 16> tag;
    const auto one = hn::Set(tag, 1);
    const auto zero = hn::Zero(tag);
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
      auto wanted = hn::Ne(first & (first - one), zero);
      if (Sides == 2 && only_mixed) {
        const auto from_second = mine & hn::Load(tag, &seconds[at]);
        wanted = hn::AndNot(hn::Or(hn::Eq(from_second, zero), hn::Eq(from_second, mine)), wanted);
      }
      linked |= mask_bits(tag, wanted) << at;
    }
    return linked & (~std::uint64_t{0} >> (kGroupNodes - count));
  }

  /// The planes of a second side come after those of the first, until join_sides merges them.
  alignas(64) std::array<Column, 3 * Sides> planes{};
  alignas(64) Column shapes{};
  alignas(64) Column sizes{};
  alignas(64) Column seconds{};
  alignas(64) Column rows{};
  alignas(64) Column starts{};
};

/// The links of one node by the symbols that the blocks do not hold.
template <unsigned Sides>
HWY_NOINLINE Children::Slot follow_rare_symbols(const InStep<RareCursor, Sides> step,
                                                const NarrowNode<Sides> node, Children::Slot slot) {
  std::array<std::uint32_t, 256> rows_of;
  std::array<std::uint8_t, kWindowRows> codes;
  std::array<bool, 256> seen{};
  std::size_t distinct = 0;
  for (unsigned side = 0; side < Sides; ++side) {
    const std::uint64_t begin = node.begin[side];
    for (const RareRow rare :
         step.cursors[side].rare().between(begin, begin + side_rows(node, side))) {
      if (!std::exchange(seen[rare.code()], true)) rows_of[codes[distinct++] = rare.code()] = 0;
      rows_of[rare.code()] |= in_node_order(node, side, 1U << (rare.row() - begin));
    }
  }
  for (const unsigned code : std::span(codes.data(), distinct)) {
    Word* const record = slot.record;
    keep_extension(node, code, rows_of[code], step.only_mixed, slot);
    if (slot.record != record) move_extension(step, code, record);
  }
  return slot;
}

/// For DnaCursor and RareCursor. Returns the rows settled.
template <class Cursor, unsigned Sides>
HWY_INLINE std::uint64_t expand_narrow_nodes(const InStep<Cursor, Sides>& step,
                                             std::span<const Word> batch, NodeVisitor& visitor,
                                             Children& children) {
  constexpr std::size_t kWords = NarrowNode<Sides>::kWords;
  const std::size_t nodes = batch.size() / kWords;
  const auto prefetch = [&](std::size_t at, bool last_row = false) BWTLAB_INLINE_LAMBDA {
    const NarrowNode<Sides> node = node_at<Sides>(batch, at);
    for (unsigned side = 0; side < Sides; ++side)
      step.cursors[side].prefetch(node.begin[side] + (last_row ? node.size - 1 : 0));
  };
  for (std::size_t at = 0; at < std::min(nodes, kGroupNodes); ++at) prefetch(at);

  const std::size_t most_children = nodes * std::min(step.symbols + 1, kWindowRows / 2 + 1) + 1;
  auto slot = children.open(most_children, most_children * kWords);
  NodeGroup<Sides> group;
  std::uint64_t settled = 0;
  for (std::size_t first = 0; first < nodes; first += kGroupNodes) {
    const std::size_t count = std::min(kGroupNodes, nodes - first);
    // A node may reach into a second block. If not, this repeats a prefetch that the processor may
    // have dropped.
#pragma GCC unroll 4
    for (std::size_t at = first; at < first + count; ++at) prefetch(at, true);
    settled += visitor.visit_narrow(batch, first);
    group.load(batch.subspan(first * kWords), count, step);
    // The next group's loads are spread over the links, so that memory is never idle.
    std::size_t ahead = first + count;
#pragma GCC unroll 5
    for (unsigned held = 0; held < Cursor::kHeldSymbols; ++held) {
      Word* record = slot.record;
      for (std::uint64_t linked = group.find_links(held, count, step.only_mixed); linked != 0;
           linked &= linked - 1) {
        prefetch(std::min(ahead++, nodes - 1));
        const unsigned at = lowest_bit(linked);
        auto child = extension(node_at<Sides>(batch, first + at), group.starts[at], group.rows[at]);
        for (unsigned side = 0; side < Sides; ++side) {
          child.begin[side] = step.cursors[side].blocks().lf(held, child.begin[side]);
        }
        child.write(record);
        record += kWords;
      }
      slot.keep_if(record != slot.record, step.cursors[0].code_of_held(held), record - slot.record);
    }
    if constexpr (std::is_same_v<Cursor, RareCursor>) {
      // All rare symbols share this code, so a node without a link by it has none by any of them.
      for (std::uint64_t linked = group.find_links(kDnaTerminatorCode, count, step.only_mixed);
           linked != 0; linked &= linked - 1) {
        slot = follow_rare_symbols(step, node_at<Sides>(batch, first + lowest_bit(linked)), slot);
      }
    }
    for (; ahead < std::min(nodes, first + 2 * kGroupNodes); ++ahead) prefetch(ahead);
  }
  children.close(slot);
  return settled;
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
