#include "lcp/wavefront/wavefront.hpp"
#include "bwtlab/merge/merge.hpp"
#include "lcp/wavefront/children.hpp"
#include "lcp/wavefront/stack_bytes.hpp"
#include "merge/merge_methods.hpp"
#include "merge/rounds.hpp"

#include "lcp/wavefront/lcp_writer-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

// A row's side is found at the lowest node above it that has both: its child there has only one.
// This visitor marks and settles the rows of the second side.
template <bool Shared>
class DocumentWriter {
 public:
  explicit DocumentWriter(BitVector& documents) : bits_(documents.words().data()) {}

  HWY_INLINE void prefetch(std::uint64_t row) const { bits_.prefetch(row); }

  HWY_INLINE void prefetch(const NarrowNode<2>& node) const {
    // Most nodes mark nothing. They ask for row 0, which costs neither a miss nor a branch.
    bits_.prefetch(node.first_row() & -static_cast<std::uint64_t>(rows_to_mark(node) != 0));
  }

  HWY_INLINE std::uint64_t visit(const NarrowNode<2>& node) const {
    const std::uint32_t rows = rows_to_mark(node);
    if (rows != 0) bits_.set_bits(node.first_row(), rows);
    return count_ones(rows);
  }

  HWY_INLINE std::uint64_t visit(const WideNode<2>& node) const {
    if (!node.range().has_both_sides()) return 0;
    std::uint64_t settled = 0;
    for (std::size_t at = 1; at < node.bounds.size(); ++at) {
      const Range<2> child{node.bounds[at - 1], node.bounds[at]};
      // The suffixes that end here are in the order of their strings, and so of their sides.
      if (at > 1 && child.begin[0] != child.end[0]) continue;
      bits_.set_range(child.end[0] + child.begin[1], row_of(child.end));
      settled += child.end[1] - child.begin[1];
    }
    return settled;
  }

 private:
  // A child lists its rows of the second side last, so if it starts with one it has no others. The
  // addition carries each such start through its child. A node of that side alone is marked
  // already.
  static HWY_INLINE std::uint32_t rows_to_mark(const NarrowNode<2>& node) {
    const std::uint32_t starts = node.shape & node.second;
    const std::uint32_t inside = node.second & ~node.shape;
    const std::uint32_t rows = starts | (inside & ~(2 * starts + inside));
    return rows & -static_cast<std::uint32_t>(count_ones(node.second) != node.size);
  }

  BitSetter<Shared> bits_;
};

template <bool Shared, class Value>
struct DocumentAndLcpWriter {
  DocumentWriter<Shared> documents;
  LcpWriter<Value> lcp;

  std::uint64_t largest() const { return lcp.largest(); }

  HWY_INLINE void prefetch(std::uint64_t row) const {
    documents.prefetch(row);
    lcp.prefetch(row);
  }

  HWY_INLINE void prefetch(const NarrowNode<2>& node) const {
    documents.prefetch(node);
    lcp.prefetch(node.first_row() + 1);
  }

  template <class Node>
  HWY_INLINE std::uint64_t visit(const Node& node) {
    documents.visit(node);
    return lcp.visit(node);
  }
};

template <bool Shared>
void find_documents(std::array<const AnyRank*, 2> ranks, BitVector& documents, std::uint64_t batch,
                    const Options& options) {
  std::vector writers(options.thread_count(), DocumentWriter<Shared>(documents));
  visit_each_node<2>(ranks, writers, {batch, true, alphabet_of(*ranks[1]).rows()}, options);
}

// Returns the largest value.
template <bool Shared, class Value>
std::uint64_t find_documents_and_lcp(std::array<const AnyRank*, 2> ranks, BitVector& documents,
                                     Value* lcp, const WavefrontSettings& settings,
                                     const Options& options) {
  std::vector writers(options.thread_count(),
                      DocumentAndLcpWriter<Shared, Value>{DocumentWriter<Shared>(documents),
                                                          LcpWriter<Value>(lcp)});
  require_all_rows(visit_each_node<2>(ranks, writers, settings, options).settled_rows,
                   documents.size() - 1);
  return largest_of(writers);
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab {

namespace {

template <bool Shared>
void traverse(detail::Pairing& pairing, detail::Sweeps sweeps, std::uint64_t batch,
              const Options& options) {
  const detail::AnyRank first = detail::build_rank(*pairing.sides[0], pairing.whole, options);
  const detail::AnyRank second = detail::build_rank(*pairing.sides[1], pairing.whole, options);
  const std::array ranks = {&first, &second};
  if (!pairing.lcp) {
    options.begin_phase("traverse");
    return BWTLAB_DISPATCH(find_documents<Shared>)(ranks, pairing.documents, batch, options);
  }
  pairing.lcp->largest = pairing.lcp->values.with_values([&]<class Value>(Value* values) {
    detail::HeadStart start = detail::head_start<2>(ranks, sweeps, values, options);
    if (start.frontier) pairing.documents = std::move(start.documents);
    return BWTLAB_DISPATCH(find_documents_and_lcp<Shared, Value>)(ranks, pairing.documents, values,
                                                                  start.settings(batch), options);
  });
}

}  // namespace

Merged detail::merge_in_step(const std::vector<Bwt>& inputs, const MergeSettings& settings,
                             Sweeps sweeps, const Options& options, std::uint64_t batch) {
  require_batch(batch);
  const auto run = options.thread_count() > 1 ? traverse<true> : traverse<false>;
  return merge_in_rounds(inputs, settings, options,
                         [&](Pairing& pairing) { run(pairing, sweeps, batch, options); });
}

Merged merge_wavefront(const std::vector<Bwt>& inputs, const MergeSettings& settings,
                       const Options& options, std::uint64_t batch) {
  return detail::merge_in_step(inputs, settings, detail::Sweeps::off, options, batch);
}

}  // namespace bwtlab
#endif
