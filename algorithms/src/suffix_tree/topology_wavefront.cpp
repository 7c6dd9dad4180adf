#include <atomic>
#include <optional>

#include "lcp/wavefront/wavefront.hpp"
#include "lf_walks/verified_rank.hpp"
#include "suffix_tree/builders.hpp"
#include "suffix_tree/passes.hpp"
#include "suffix_tree/topology_writer.hpp"

#include "lcp/wavefront/visit_each-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

// An inner node has two leaves or more, so no leaf is the first of one and the last of another. One
// signed byte a row therefore counts up for each node that opens there, and down for each that
// closes. Each overflow of a counter is listed as a carry: its index, and the amount lost.
template <bool Shared>
struct NodeCounter {
  RowBlock block;
  std::uint8_t* counters;
  RowValues* carries;
  std::uint64_t nodes = 0;

  HWY_INLINE void prefetch(std::uint64_t row) const {
    __builtin_prefetch(counters + block.index(row), 1);
  }

  HWY_INLINE std::uint64_t visit(const NarrowNode<1>& node) {
    count(node.first_row(), node.first_row() + node.size);
    return count_ones(node.boundaries());
  }

  HWY_INLINE std::uint64_t visit(const WideNode<1>& node) {
    count(node.range().begin[0], node.range().end[0]);
    return node.children() - 1;
  }

  HWY_INLINE void count(std::uint64_t begin, std::uint64_t end) {
    ++nodes;
    add<1>(begin);
    add<-1>(end - 1);
  }

  template <int Step>
  HWY_INLINE void add(std::uint64_t row) const {
    if (!block.holds(row)) return;
    std::uint8_t& counter = counters[row - block.first];
    const std::uint8_t before =
        Shared ? std::atomic_ref(counter).fetch_add(Step, std::memory_order_relaxed)
               : std::exchange(counter, counter + Step);
    if (HWY_UNLIKELY(before == (Step > 0 ? 127 : 128)))
      carries->emplace_back(row - block.first, Step * 256);
  }
};

// Returns how many inner nodes the whole tree has. Each thread adds to its own list of carries.
template <bool Shared>
std::uint64_t count_nodes(const AnyRank& rank, RowBlock block, std::uint8_t* counters,
                          RowValues* carries, const Options& options) {
  std::uint64_t nodes = 0;
  visit_each_node<1>(
      {&rank}, {kDefaultWavefrontBatch}, options,
      [&](unsigned thread) {
        return NodeCounter<Shared>{block, counters, &carries[thread]};
      },
      [&](const NodeCounter<Shared>& own) { nodes += own.nodes; });
  return nodes;
}

// Frees the counters as it reads them, so that they and the result never both take their full size.
// `carry` is the first of a sorted list, whose last lies past the counters.
void write_leaves(Buffer<std::uint8_t>& counters, const RowValue* carry, TopologyWriter& out) {
  constexpr std::uint64_t kReleaseEvery = 4 << 20;
  // A local stays in registers; through a reference it would be reloaded after every store.
  TopologyWriter writer = std::move(out);
  for (std::uint64_t first = 0; first < counters.size(); first += kReleaseEvery) {
    counters.release_front(first);
    const std::uint8_t* const bytes = counters.data();
    for (std::uint64_t at = first, end = std::min(counters.size(), first + kReleaseEvery); at < end;
         ++at) {
      std::int64_t count = (bytes[at] ^ 128) - 128;
      for (; HWY_UNLIKELY(carry->first == at); ++carry)
        count += static_cast<std::int64_t>(carry->second);
      const std::int64_t opens = count & ~(count >> 63);
      writer.add_leaf(opens, opens - count);
    }
  }
  out = std::move(writer);
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab {

detail::BitVector detail::topology_by_wavefront(const AnyRank& rank, double epsilon,
                                                const Options& options) {
  const std::uint64_t n = alphabet_of(rank).rows();
  if (n == 1) return TopologyWriter::one_leaf();
  const auto count = options.thread_count() > 1 ? BWTLAB_DISPATCH(count_nodes<true>)
                                                : BWTLAB_DISPATCH(count_nodes<false>);
  std::optional<TopologyWriter> writer;
  for (const RowBlock block : row_blocks(n, epsilon, 8)) {
    options.begin_phase("traverse");
    Buffer<std::uint8_t> counters(block.size);
    std::vector<RowValues> carries(options.thread_count());
    const std::uint64_t nodes = count(rank, block, counters.data(), carries.data(), options);
    options.begin_phase("parentheses");
    if (!writer) writer.emplace(n, nodes);
    carries.front().emplace_back(block.size, 0);
    BWTLAB_DISPATCH(write_leaves)(counters, sorted_union(carries).data(), *writer);
  }
  return writer.value().finish();
}

BitArray topology_wavefront(const Bwt& bwt, const Options& options, double epsilon) {
  detail::require_epsilon(epsilon);
  return BitArray(
      detail::topology_by_wavefront(detail::build_verified_rank(bwt, options), epsilon, options));
}

}  // namespace bwtlab
#endif
