#include "suffix_tree/navigator.hpp"

#include "suffix_tree/tree_data.hpp"

#include "rank/bit_cursor-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

// Most searches end within a byte or two, and need no counter.
class BitNavigator final : public Navigator {
  static constexpr std::uint64_t kBlock = ExcessMinima::kBlock;

 public:
  explicit BitNavigator(const TreeBits& tree)
      : bytes_(tree.topology.bits().bytes().data()),
        opens_(tree.topology),
        leaves_(tree.topology.bits(), tree.leaves),
        plcp_(tree.plcp),
        minima_(tree.minima) {}
  // Declared here so that it is compiled for the same target as the members it destroys.
  ~BitNavigator() override {}  // NOLINT(modernize-use-equals-default)

  std::uint64_t end(std::uint64_t node) const override { return forward(node + 1, 1); }
  std::uint64_t parent(std::uint64_t node) const override { return backward(node, 1); }

  std::uint64_t common_ancestor(std::uint64_t first, std::uint64_t second) const override {
    if (first == second) return first;
    if (first > second) std::swap(first, second);
    // Between them the excess gets down to the level of the ancestor's children.
    const std::int64_t climb = -least_between(first + 1, second);
    return climb == 0 ? first : backward(first, climb);
  }

  std::uint64_t child_toward(std::uint64_t node, std::uint64_t row) const override {
    const std::uint64_t leaf = leaves_.select(row);
    const std::int64_t climb = excess(leaf) - excess(node) - 1;
    return climb == 0 ? leaf : backward(leaf, climb);
  }

  std::uint64_t leaves_before(std::uint64_t place) const override { return leaves_.rank(place); }

  Interval leaf_range(std::uint64_t node) const override {
    return {leaves_.rank(node), leaves_.rank(end(node))};
  }

  std::uint64_t covering(Interval rows) const override {
    const std::uint64_t first = leaves_.select(rows.begin);
    return rows.size() == 1 ? first : common_ancestor(first, leaves_.select(rows.end - 1));
  }

  std::uint64_t plcp(std::uint64_t position) const override {
    return plcp_.select(position) - 2 * position;
  }

 private:
  HWY_INLINE std::int64_t excess(std::uint64_t place) const {
    return static_cast<std::int64_t>(2 * opens_.ones_before(place) - place);
  }
  HWY_INLINE std::uint8_t byte_from(std::uint64_t place) const {
    return load_word(bytes_ + place / 8) >> place % 8;
  }

  // The first place after `place` where the excess is lower by `drop`.
  HWY_INLINE std::uint64_t forward(std::uint64_t place, std::int64_t drop) const {
    while (true) {
      const std::uint64_t block = place / kBlock;
      for (; place < (block + 1) * kBlock; place += 8) {
        const ByteExcess& step = kForwardExcess[byte_from(place)];
        if (drop + step.least <= 0) return place + step.steps_to_drop(drop);
        drop += step.change;
      }
      const std::int64_t wanted = excess(place) - drop;
      place = minima_.next_reaching(block, wanted) * kBlock;
      drop = excess(place) - wanted;
    }
  }

  // The last such place before it.
  HWY_INLINE std::uint64_t backward(std::uint64_t place, std::int64_t drop) const {
    while (true) {
      const std::uint64_t block = (place - 1) / kBlock;
      for (; place > block * kBlock; place -= 8) {
        const std::uint8_t byte =
            HWY_LIKELY(place >= 8) ? byte_from(place - 8) : bytes_[0] << (8 - place);
        const ByteExcess& step = kBackwardExcess[byte];
        if (drop + step.least <= 0) return place - step.steps_to_drop(drop);
        drop += step.change;
      }
      const std::int64_t wanted = excess(place) - drop;
      place = (minima_.previous_reaching(block, wanted) + 1) * kBlock;
      drop = excess(place) - wanted;
    }
  }

  // The least excess from `begin` to `end`, both included, less that at `begin`.
  HWY_INLINE std::int64_t least_between(std::uint64_t begin, std::uint64_t end) const {
    if (end - begin <= 2 * kBlock) return scan_least(begin, end);
    const std::uint64_t first = begin / kBlock + 1;
    const std::uint64_t last = end / kBlock;
    const std::int64_t start = excess(begin);
    const std::int64_t outside = std::min(start + scan_least(begin, first * kBlock),
                                          excess(last * kBlock) + scan_least(last * kBlock, end));
    return minima_.least(first, last, outside) - start;
  }

  HWY_INLINE std::int64_t scan_least(std::uint64_t begin, std::uint64_t end) const {
    std::int64_t change = 0;
    std::int64_t least = 0;
    for (; begin + 8 <= end; begin += 8) {
      const ByteExcess& step = kForwardExcess[byte_from(begin)];
      least = std::min(least, change + step.least);
      change += step.change;
    }
    const std::uint8_t padded = byte_from(begin) | ~low_bits(end - begin);
    return std::min(least, change + kForwardExcess[padded].least);
  }

  const std::uint8_t* bytes_;
  BitCursor opens_;
  CountingCursor<Counted::leaves> leaves_;
  BitCursor plcp_;
  const ExcessMinima& minima_;
};

std::unique_ptr<const Navigator> navigator_on(const TreeBits& tree) {
  return std::make_unique<BitNavigator>(tree);
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {

std::unique_ptr<const Navigator> make_navigator(const TreeBits& tree) {
  return BWTLAB_DISPATCH(navigator_on)(tree);
}

}  // namespace bwtlab::detail
#endif
