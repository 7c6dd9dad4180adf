#include "lcp/wavefront/wavefront.hpp"
#include "bwtlab/merge/merge.hpp"
#include "lcp/wavefront/stack_bytes.hpp"
#include "merge/merge_methods.hpp"
#include "merge/rounds.hpp"

#include "lcp/wavefront/lcp_writer-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

// Sets the document array's bit for each row of the second BWT. A row's place is final at the
// deepest node above it with rows of both BWTs, as the child that holds it has rows of only one.
template <bool Shared>
class DocumentWriter {
 public:
  explicit DocumentWriter(BitVector& documents) : bits_(documents.words().data()) {}

  HWY_INLINE void prefetch(std::uint64_t row) const { bits_.prefetch(row); }

  HWY_INLINE void prefetch(const NarrowNode<2>& node) const {
    // Most nodes mark nothing. They prefetch row 0, which costs neither a miss nor a branch.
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
  // The children that have only rows of the second BWT. Those rows come last in a child, so these
  // are the children that start with one, and the addition's carry runs through each. A node with
  // no other rows was marked at an ancestor.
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
  visit_each_node<2>(ranks, {.batch = batch, .only_mixed = true}, options,
                     [&](unsigned) { return DocumentWriter<Shared>(documents); });
}

// Returns the largest value.
template <bool Shared, class Value>
std::uint64_t find_documents_and_lcp(std::array<const AnyRank*, 2> ranks, BitVector& documents,
                                     Value* lcp, const WavefrontSettings& settings,
                                     const Options& options) {
  const DocumentAndLcpWriter<Shared, Value> writer{DocumentWriter<Shared>(documents),
                                                   LcpWriter<Value>(lcp)};
  return write_all_rows<2>(ranks, writer, settings, options).largest_value;
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab {

namespace {

void traverse(detail::Pairing& pairing, detail::Sweeps sweeps, std::uint64_t batch,
              const Options& options) {
  const detail::AnyRank first = detail::build_rank(*pairing.sides[0], pairing.whole, options);
  const detail::AnyRank second = detail::build_rank(*pairing.sides[1], pairing.whole, options);
  const std::array ranks = {&first, &second};
  const bool shared = options.thread_count() > 1;
  if (!pairing.lcp) {
    options.begin_phase("traverse");
    const auto find =
        shared ? BWTLAB_DISPATCH(find_documents<true>) : BWTLAB_DISPATCH(find_documents<false>);
    return find(ranks, pairing.documents, batch, options);
  }
  pairing.lcp->largest = pairing.lcp->values.with_values([&]<class Value>(Value* values) {
    detail::HeadStart start = detail::head_start<2>(ranks, sweeps, values, options);
    if (start.frontier) pairing.documents = std::move(start.documents);
    const auto find = shared ? BWTLAB_DISPATCH(find_documents_and_lcp<true, Value>)
                             : BWTLAB_DISPATCH(find_documents_and_lcp<false, Value>);
    return find(ranks, pairing.documents, values, start.settings(batch), options);
  });
}

}  // namespace

Merged detail::merge_in_step(const std::vector<Bwt>& inputs, const MergeSettings& settings,
                             Sweeps sweeps, const Options& options, std::uint64_t batch) {
  require_batch(batch);
  return merge_in_rounds(inputs, settings, options,
                         [&](Pairing& pairing) { traverse(pairing, sweeps, batch, options); });
}

Merged merge_wavefront(const std::vector<Bwt>& inputs, const MergeSettings& settings,
                       const Options& options, std::uint64_t batch) {
  return detail::merge_in_step(inputs, settings, detail::Sweeps::off, options, batch);
}

}  // namespace bwtlab
#endif
