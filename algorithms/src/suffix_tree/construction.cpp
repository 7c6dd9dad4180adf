#include "bwtlab/suffix_tree/suffix_tree.hpp"
#include "lf_walks/piece_links.hpp"
#include "suffix_tree/builders.hpp"
#include "suffix_tree/passes.hpp"
#include "suffix_tree/tree_data.hpp"

namespace bwtlab {

namespace {

using detail::BitVector;

struct Parts {
  detail::AnyRank rank;
  detail::Samples samples;
  BitVector plcp;
  BitVector topology;
};

// The steps that need working memory come first, while the least else is held. The topology is the
// second of them, because it frees that memory as its result grows.
Parts by_wavefront(Bwt bwt, const TreeSettings& settings, const Options& options) {
  detail::AnyRank rank = detail::consume(std::move(bwt), options);
  const Buffer<std::uint64_t> positions = detail::piece_positions(rank, options);
  BitVector plcp = detail::plcp_by_wavefront(rank, positions.data(), settings.epsilon, options);
  BitVector topology = detail::topology_by_wavefront(rank, settings.epsilon, options);
  detail::Samples samples =
      detail::take_samples(rank, positions.data(), settings.index.sample, options);
  return {std::move(rank), std::move(samples), std::move(plcp), std::move(topology)};
}

Parts as_paper(Bwt bwt, const TreeSettings& settings, const Options& options) {
  std::optional<detail::PaperBwt> packed(std::in_place, bwt, settings.traversal, options);
  BitVector plcp = detail::plcp_as_paper(*packed, settings.epsilon, options);
  BitVector topology = detail::topology_as_paper(*packed, settings.epsilon, options);
  detail::Samples samples = detail::take_samples(*packed, settings.index.sample, options);
  packed.reset();
  return {detail::consume(std::move(bwt), {.threads = 1, .observer = options.observer}),
          std::move(samples), std::move(plcp), std::move(topology)};
}

}  // namespace

SuffixTree::SuffixTree(Bwt bwt, TreeSettings settings, const Options& options) : index_(nullptr) {
  const Composition whole = bwt.composition();
  detail::require_settings(settings.index, whole);
  detail::require_epsilon(settings.epsilon);
  const auto build = settings.construction == TreeConstruction::wavefront ? by_wavefront : as_paper;
  Parts parts = build(std::move(bwt), settings, options);
  options.begin_phase("supports");
  index_ = FmIndex(std::make_shared<const detail::IndexData>(
      whole, std::move(settings.index), std::move(parts.rank), std::move(parts.samples)));
  bits_ = data_ = std::make_shared<detail::TreeData>(index_.data(), std::move(parts.plcp),
                                                     std::move(parts.topology));
}

}  // namespace bwtlab
