#include "bwtlab/traversal/visit.hpp"

#include "lcp/prezza_rosone/paper_traversal.hpp"
#include "lcp/wavefront/wavefront.hpp"
#include "lf_walks/verified_rank.hpp"

#include "lcp/wavefront/visit_each-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

struct Reporter {
  Findings* findings;

  static void prefetch(std::uint64_t) {}

  HWY_INLINE std::uint64_t visit(const NarrowNode<1>& node) const {
    if (findings->intervals.wanted()) {
      findings->intervals.add({{node.first_row(), node.first_row() + node.size}, node.depth});
    } else {
      for (std::uint32_t rest = node.boundaries(); rest != 0; rest &= rest - 1) {
        findings->lcp.add({node.first_row() + lowest_bit(rest), node.depth});
      }
    }
    return count_ones(node.boundaries());
  }

  HWY_INLINE std::uint64_t visit(const WideNode<1>& node) const {
    if (findings->intervals.wanted()) {
      findings->intervals.add({{node.range().begin[0], node.range().end[0]}, node.depth});
    } else {
      node.for_each_boundary([&](std::uint64_t row) HWY_ATTR {
        findings->lcp.add({row, node.depth});
      });
    }
    return node.children() - 1;
  }
};

void report_by_wavefront(const AnyRank& rank, Findings& findings, Options options) {
  options.threads = 1;
  visit_each_node<1>({&rank}, {kDefaultWavefrontBatch}, options,
                     [&](unsigned) { return Reporter{&findings}; });
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab {

namespace {

using detail::Findings;

void traverse(const Bwt& bwt, Traversal traversal, Findings findings, const Options& options) {
  if (traversal != Traversal::wavefront) {
    verify(bwt, options);
    return detail::traverse_as_paper<1>({&bwt}, bwt.composition(), traversal, findings, options);
  }
  const detail::AnyRank rank = detail::build_verified_rank(bwt, options);
  options.begin_phase("traverse");
  BWTLAB_DISPATCH(report_by_wavefront)(rank, findings, options);
  findings.lcp.flush();
  findings.intervals.flush();
}

Findings for_lcp(const LcpVisitor& visit) {
  Findings findings{
      .lcp = detail::Batches<detail::LcpPair>([&](std::span<const detail::LcpPair> pairs) {
        for (const auto& [row, value] : pairs) visit(row, value);
      })};
  findings.lcp.add({0, 0});
  return findings;
}

Findings for_intervals(const IntervalVisitor& visit) {
  return {.intervals = detail::Batches<detail::TreeInterval>(
              [&](std::span<const detail::TreeInterval> nodes) {
                for (const auto& [rows, depth] : nodes) visit(rows, depth);
              })};
}

}  // namespace

void for_each_lcp(const Bwt& bwt, const LcpVisitor& visit, Traversal traversal,
                  const Options& options) {
  traverse(bwt, traversal, for_lcp(visit), options);
}

void for_each_lcp(const WaveletMatrix& bwt, const LcpVisitor& visit, Traversal traversal,
                  const Options& options) {
  Findings findings = for_lcp(visit);
  detail::traverse_as_paper(bwt, traversal, findings, options);
}

void for_each_interval(const Bwt& bwt, const IntervalVisitor& visit, Traversal traversal,
                       const Options& options) {
  traverse(bwt, traversal, for_intervals(visit), options);
}

void for_each_interval(const WaveletMatrix& bwt, const IntervalVisitor& visit, Traversal traversal,
                       const Options& options) {
  Findings findings = for_intervals(visit);
  detail::traverse_as_paper(bwt, traversal, findings, options);
}

}  // namespace bwtlab
#endif
