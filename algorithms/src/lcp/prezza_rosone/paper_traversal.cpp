#include "lcp/prezza_rosone/paper_traversal.hpp"

#include <cmath>

#include "bwtlab/core/detail/not_a_bwt.hpp"
#include "bwtlab/core/work.hpp"
#include "lcp/belazzougui/weiner_stack.hpp"
#include "lcp/beller/level_queue.hpp"
#include "rank/dna_blocks.hpp"
#include "rank/rank_support.hpp"

#include "lcp/belazzougui/belazzougui-inl.hpp"
#include "lcp/beller/beller-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

template <class Rank, unsigned Sides>
class PaperTraversal {
  static constexpr bool kHasQueue = std::is_same_v<Rank, WaveletLevels>;

 public:
  PaperTraversal(std::array<const Rank*, Sides> ranks, Containers containers, Findings& findings,
                 const Options& options)
      : extender_(ranks),
        containers_(containers),
        findings_(findings),
        options_(options),
        n_(row_of(extender_.rows())) {}
  // Declared here so that it is compiled for the same target as the members it destroys.
  ~PaperTraversal() {}  // NOLINT(modernize-use-equals-default)

  std::uint64_t ranks() const { return extender_.ranks(); }

  void find_intervals() {
    const auto report = [&](const Range<1>& range, std::uint64_t depth) BWTLAB_INLINE_LAMBDA {
      findings_.intervals.add({{range.begin[0], range.end[0]}, depth});
    };
    if (containers_.queue_for_nodes) {
      if constexpr (kHasQueue) settle(intervals_by_queue(extender_, report));
    } else {
      nodes_by_stack(extender_, Terminators::distinct,
                     [&](const WideNode<1>& node) BWTLAB_INLINE_LAMBDA {
                       report(node.range(), node.depth);
                       settle(node.children() - 1);
                     });
    }
    require_all_rows(settled_, n_ - 1);
  }

  void find_lcp_and_documents() {
    if (!findings_.lcp.wanted()) {
      find_leaves(1);
      return require_all_rows(settled_, n_);
    }
    find_node_type_values();
    // As in section 10: a leaf of one row holds no value, and the stack has met it as a child.
    find_leaves(Sides == 2 && containers_.queue_for_nodes ? 1 : 2);
    require_all_rows(settled_, n_ - 1);
  }

 private:
  HWY_INLINE void settle(std::uint64_t rows) {
    constexpr unsigned kReportShift = 18;
    settled_ += rows;
    if (settled_ >> kReportShift != (settled_ - rows) >> kReportShift)
      options_.report_progress(settled_, n_);
  }

  HWY_INLINE void report_value(std::uint64_t row, std::uint64_t value) {
    findings_.lcp.add({row, value});
    settle(1);
  }

  HWY_INLINE void report_documents(const Range<Sides>& leaf) {
    if constexpr (Sides == 2) {
      BitSetter(findings_.documents->words().data())
          .set_range(leaf.end[0] + leaf.begin[1], row_of(leaf.end));
    }
  }

  void find_node_type_values() {
    if (containers_.queue_for_nodes) {
      if constexpr (kHasQueue) {
        boundaries_by_queue(extender_, [&](std::uint64_t row, std::uint64_t value)
                                           BWTLAB_INLINE_LAMBDA { report_value(row, value); });
      }
      return;
    }
    nodes_by_stack(extender_, Terminators::alike,
                   [&](const WideNode<Sides>& node) BWTLAB_INLINE_LAMBDA {
                     node.for_each_symbol_boundary([&](std::uint64_t row)
                                                       HWY_ATTR { report_value(row, node.depth); });
                     for (std::size_t at = 1; Sides == 2 && at < node.bounds.size(); ++at) {
                       const Range<Sides> child{node.bounds[at - 1], node.bounds[at]};
                       if (child.rows() == 1) report_documents(child);
                     }
                   });
  }

  void find_leaves(std::uint64_t least_rows) {
    const auto visit = [&](const Range<Sides>& leaf, std::uint64_t depth) BWTLAB_INLINE_LAMBDA {
      report_documents(leaf);
      if (!findings_.lcp.wanted()) return settle(leaf.rows());
      for (std::uint64_t row = row_of(leaf.begin) + 1; row < row_of(leaf.end); ++row)
        report_value(row, depth);
    };
    if (!containers_.queue_for_leaves) return leaves_by_stack(extender_, least_rows, visit);
    if constexpr (kHasQueue) leaves_by_queue(extender_, least_rows, visit);
  }

  Extender<Rank, Sides> extender_;
  Containers containers_;
  Findings& findings_;
  const Options& options_;
  std::uint64_t n_;
  std::uint64_t settled_ = 0;
};

template <class Rank, unsigned Sides>
void run_traversal(std::array<const Rank*, Sides> ranks, Containers containers, Findings& findings,
                   const Options& options) {
  options.begin_phase("traverse");
  const WorkingSpace space;
  PaperTraversal<Rank, Sides> traversal(ranks, containers, findings, options);
  if (!findings.intervals.wanted()) {
    traversal.find_lcp_and_documents();
  } else if constexpr (Sides == 1) {
    traversal.find_intervals();
  }
  findings.lcp.flush();
  findings.intervals.flush();
  counted_work.ranks += traversal.ranks();
}

// For verification: the leaves cover exactly the rows that LF reaches from the strings' ends.
std::uint64_t rows_in_leaves(const WaveletLevels& levels, Containers containers) {
  Extender<WaveletLevels, 1> extender({&levels});
  std::uint64_t rows = 0;
  const auto add = [&](const Range<1>& leaf, std::uint64_t)
                       BWTLAB_INLINE_LAMBDA { rows += leaf.rows(); };
  if (containers.queue_for_leaves) {
    leaves_by_queue(extender, 1, add);
  } else {
    leaves_by_stack(extender, 1, add);
  }
  return rows;
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {

namespace {

template <class Rank, unsigned Sides, class... Arguments>
void build_and_run(std::array<const Bwt*, Sides> bwts, Containers containers, Findings& findings,
                   const Options& options, const Arguments&... arguments) {
  options.begin_phase("rank");
  std::array<std::optional<Rank>, Sides> built;
  std::array<const Rank*, Sides> ranks{};
  for (unsigned side = 0; side < Sides; ++side)
    ranks[side] = &built[side].emplace(*bwts[side], arguments...);
  BWTLAB_DISPATCH(run_traversal<Rank, Sides>)(ranks, containers, findings, options);
}

}  // namespace

Containers choose_containers(Traversal traversal, std::uint64_t n, std::uint64_t sigma) {
  if (traversal == Traversal::wavefront) {
    throw InvalidArgument("this takes the stack or the queue, not the wavefront");
  }
  if (traversal != Traversal::by_alphabet)
    return {traversal == Traversal::queue, traversal == Traversal::queue};
  const auto rows = static_cast<double>(n);
  const auto symbols = static_cast<double>(sigma);
  const double log = std::log2(rows);
  return {symbols * log * log > std::sqrt(rows), symbols * log * log * log > rows};
}

template <unsigned Sides>
void traverse_as_paper(std::array<const Bwt*, Sides> bwts, const Composition& whole,
                       Traversal traversal, Findings& findings, const Options& options) {
  Containers containers = choose_containers(traversal, whole.size(), whole.symbols() + 1);
  containers.queue_for_nodes &= findings.lcp.wanted() || findings.intervals.wanted();
  containers.queue_for_leaves &= !findings.intervals.wanted();
  if (containers.queue_for_nodes || containers.queue_for_leaves || whole.symbols() > 5) {
    build_and_run<WaveletLevels, Sides>(bwts, containers, findings, options, whole.counts);
  } else if (whole.symbols() == 5) {
    build_and_run<DnaBlocks<5>, Sides>(bwts, containers, findings, options, whole.counts, 1U);
  } else {
    build_and_run<DnaBlocks<4>, Sides>(bwts, containers, findings, options, whole.counts, 1U);
  }
}

template void traverse_as_paper<1>(std::array<const Bwt*, 1>, const Composition&, Traversal,
                                   Findings&, const Options&);
template void traverse_as_paper<2>(std::array<const Bwt*, 2>, const Composition&, Traversal,
                                   Findings&, const Options&);

void traverse_built(PaperRank rank, Containers containers, Findings& findings,
                    const Options& options) {
  std::visit(
      [&]<class Rank>(const Rank* built) {
        BWTLAB_DISPATCH(run_traversal<Rank, 1>)({built}, containers, findings, options);
      },
      rank);
}

Containers verified_containers(const WaveletMatrix& bwt, Traversal traversal,
                               const Options& options) {
  const WaveletLevels& levels = bwt.levels();
  const Containers containers =
      choose_containers(traversal, bwt.size(), std::min(bwt.largest(), bwt.size()) + 1);
  if (levels.strings() == 0) throw InvalidInput("not a BWT: the terminator 0 does not occur");
  if (bwt.trust() == Trust::unverified) {
    options.begin_phase("verify");
    if (BWTLAB_DISPATCH(rows_in_leaves)(levels, containers) != bwt.size()) throw_not_a_bwt();
  }
  return containers;
}

void traverse_as_paper(const WaveletMatrix& first, const WaveletMatrix& second, Traversal traversal,
                       Findings& findings, const Options& options) {
  for (const WaveletMatrix* side : {&first, &second})
    verified_containers(*side, traversal, options);
  const std::uint64_t n = first.size() + second.size();
  const Containers containers =
      choose_containers(traversal, n, std::min(std::max(first.largest(), second.largest()), n) + 1);
  const auto run = BWTLAB_DISPATCH(run_traversal<WaveletLevels, 2>);
  run({&first.levels(), &second.levels()}, containers, findings, options);
}

void traverse_as_paper(const WaveletMatrix& bwt, Traversal traversal, Findings& findings,
                       const Options& options) {
  traverse_built(&bwt.levels(), verified_containers(bwt, traversal, options), findings, options);
}

}  // namespace bwtlab::detail
#endif
