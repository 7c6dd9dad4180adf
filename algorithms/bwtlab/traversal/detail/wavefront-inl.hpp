// The wavefront's inner loops, for any rank cursor and any visitor. A visitor has:
//
//   prefetch(row)       a node or boundary at `row` is coming
//   visit(NarrowNode)
//   visit(WideNode)
#if defined(BWTLAB_WAVEFRONT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_WAVEFRONT_INL
#undef BWTLAB_WAVEFRONT_INL
#else
#define BWTLAB_WAVEFRONT_INL
#endif

#include "bwtlab/rank/detail/dna_cursor-inl.hpp"
#include "bwtlab/rank/detail/sampled_cursor-inl.hpp"
#include "bwtlab/traversal/detail/narrow_nodes-inl.hpp"
#include "bwtlab/traversal/detail/wavefront.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

template <class Cursor, class Visitor>
class alignas(64) NodeExpander final : public Expander {
 public:
  NodeExpander(const Cursor& cursor, unsigned symbols, const Visitor& visitor)
      : cursor_(cursor), symbols_(symbols), visitor_(visitor) {}
  // Declared here so that it is compiled for the same target as the members it destroys.
  ~NodeExpander() override {}  // NOLINT(modernize-use-equals-default)

  const Visitor& visitor() const { return visitor_; }

  std::uint64_t expand_wide(std::span<const Word> batch, Children& wide,
                            Children& narrow) override {
    constexpr std::size_t kLookaheadWords = 48;
    const Word* const end = batch.data() + batch.size();
    const Word* ahead = batch.data();
    std::uint64_t boundaries = 0;
    for (const Word* record = batch.data(); record < end;) {
      while (ahead < end && static_cast<std::size_t>(ahead - record) < kLookaheadWords) {
        const WideNode coming = WideNode::read(ahead);
        for (const std::uint64_t bound : coming.bounds) prefetch(bound);
        ahead += coming.words();
      }
      const WideNode node = WideNode::read(record);
      visitor_.visit(node);
      boundaries += node.children() - 1;
      extend(node, wide, narrow);
      record += node.words();
    }
    return boundaries;
  }

  std::uint64_t expand_narrow(std::span<const Word> batch, Children& narrow) override {
    // Local copies stay in registers; members would be reloaded after every store.
    const Cursor cursor = cursor_;
    Visitor visitor = visitor_;
    const std::uint64_t boundaries = expand_narrow_nodes(cursor, symbols_, batch, visitor, narrow);
    visitor_ = visitor;
    return boundaries;
  }

 private:
  HWY_INLINE void prefetch(std::uint64_t row) const {
    cursor_.prefetch(row);
    visitor_.prefetch(row);
  }

  HWY_INLINE void extend(const WideNode& node, Children& wide, Children& narrow) const {
    auto wide_slot = wide.open(symbols_, symbols_ * node.words());
    auto narrow_slot = narrow.open(symbols_, symbols_ * NarrowNode::kWords);
    const auto keep_child = [&](unsigned code, std::span<const Word> bounds) BWTLAB_INLINE_LAMBDA {
      if (bounds.back() - bounds.front() <= kWindowRows) {
        const NarrowNode child = WideNode{node.depth + 1, bounds}.narrow();
        child.write(narrow_slot.record);
        narrow_slot.keep_if(child.boundaries() != 0, code, NarrowNode::kWords);
      } else {
        const WideNode child = WideNode::write(wide_slot.record, node.depth + 1, bounds);
        wide_slot.keep_if(child.children() >= 2, code, child.words());
      }
    };
    cursor_.for_each_extension(node.bounds, keep_child);
    wide.close(wide_slot);
    narrow.close(narrow_slot);
  }

  Cursor cursor_;
  unsigned symbols_;
  Visitor visitor_;
};

/// Visits every node once with one of `visitors`, each of which has a thread to itself.
template <class Rank, class Visitor>
WavefrontTotals traverse_wavefront(const Rank& rank, std::span<Visitor> visitors,
                                   std::size_t batch_words, const Options& options) {
  using Concrete = NodeExpander<decltype(cursor_on(rank)), Visitor>;
  std::vector<std::unique_ptr<Concrete>> owned;
  std::vector<Expander*> expanders;
  for (const Visitor& visitor : visitors) {
    owned.push_back(std::make_unique<Concrete>(cursor_on(rank), rank.alphabet().size(), visitor));
    expanders.push_back(owned.back().get());
  }
  const WavefrontTotals totals = run_wavefront(rank.alphabet(), expanders, batch_words, options);
  for (std::size_t thread = 0; thread < visitors.size(); ++thread) {
    visitors[thread] = owned[thread]->visitor();
  }
  return totals;
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
