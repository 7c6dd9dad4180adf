// Runs the wavefront with a plain visitor, which is copied for each thread.
#if defined(BWTLAB_VISIT_EACH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_VISIT_EACH_INL
#undef BWTLAB_VISIT_EACH_INL
#else
#define BWTLAB_VISIT_EACH_INL
#endif

#include "lcp/wavefront/narrow_nodes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

template <class Visitor, unsigned Sides>
concept PlainVisitor = requires(Visitor visitor, std::uint64_t row, NarrowNode<Sides> narrow,
                                WideNode<Sides> wide) {
  // A node that starts, or has a boundary, at about `row` is coming. If there is a
  // prefetch(NarrowNode) too, that is called for such a node.
  visitor.prefetch(row);
  // Both give the rows that they settled.
  { visitor.visit(narrow) } -> std::convertible_to<std::uint64_t>;
  { visitor.visit(wide) } -> std::convertible_to<std::uint64_t>;
};

template <unsigned Sides, PlainVisitor<Sides> Visitor>
class alignas(64) VisitEach final : public NodeVisitor {
 public:
  explicit VisitEach(const Visitor& visitor) : visitor_(visitor) {}
  // Declared here so that it is compiled for the same target as the members it destroys.
  ~VisitEach() override {}  // NOLINT(modernize-use-equals-default)

  const Visitor& visitor() const { return visitor_; }

  std::uint64_t visit_wide(std::span<const Word> batch) override {
    constexpr std::size_t kLookaheadWords = 64;
    std::uint64_t settled = 0;
    for (std::size_t at = 0, ahead = 0; at < batch.size();) {
      while (ahead < std::min(batch.size(), at + kLookaheadWords)) {
        const auto coming = WideNode<Sides>::read(&batch[ahead]);
        for (const Bound<Sides>& bound : coming.bounds) visitor_.prefetch(row_of(bound));
        ahead += coming.words();
      }
      const auto node = WideNode<Sides>::read(&batch[at]);
      settled += visitor_.visit(node);
      at += node.words();
    }
    return settled;
  }

  std::uint64_t visit_narrow(std::span<const Word> batch, std::size_t first) override {
    // A local copy stays in registers; a member would be reloaded after every store.
    Visitor visitor = visitor_;
    const std::size_t nodes = batch.size() / NarrowNode<Sides>::kWords;
    const std::size_t end = std::min(nodes, first + kGroupNodes);
    const auto prefetch = [&](std::size_t at) BWTLAB_INLINE_LAMBDA {
      const NarrowNode<Sides> node = node_at<Sides>(batch, at);
      if constexpr (requires { visitor.prefetch(node); }) {
        visitor.prefetch(node);
      } else {
        visitor.prefetch(node.first_row() + 1);
      }
    };
    for (std::size_t at = 0; first == 0 && at < end; ++at) prefetch(at);
    std::uint64_t settled = 0;
    const std::size_t ahead = std::min(kGroupNodes, nodes - end);
    for (std::size_t at = first; at < end; ++at) {
      prefetch(at + ahead);
      settled += visitor.visit(node_at<Sides>(batch, at));
    }
    visitor_ = visitor;
    return settled;
  }

 private:
  Visitor visitor_;
};

/// Visits every node once with one of `visitors`, each of which has a thread to itself.
template <unsigned Sides, class Visitor>
Traversed visit_each_node(std::array<const AnyRank*, Sides> ranks, std::vector<Visitor>& visitors,
                          const WavefrontSettings& settings, const Options& options) {
  std::vector<std::unique_ptr<VisitEach<Sides, Visitor>>> owned;
  std::vector<NodeVisitor*> erased;
  erased.reserve(visitors.size());
  for (const Visitor& visitor : visitors) {
    erased.push_back(
        owned.emplace_back(std::make_unique<VisitEach<Sides, Visitor>>(visitor)).get());
  }
  const Traversed traversed = traverse_wavefront<Sides>(ranks, erased, settings, options);
  for (std::size_t at = 0; at < visitors.size(); ++at) visitors[at] = owned[at]->visitor();
  return traversed;
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
