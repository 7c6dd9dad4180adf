#include "lcp/wavefront/children.hpp"
#include "lcp/wavefront/stack_bytes.hpp"
#include "lcp/wavefront/wavefront.hpp"
#include "lf_walks/piece_links.hpp"
#include "rank/rank_support.hpp"
#include "suffix_tree/builders.hpp"
#include "suffix_tree/passes.hpp"

#include "lcp/wavefront/lcp_writer-inl.hpp"
#include "lf_walks/lf_walk-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

// A row's byte is its LCP value if that is small, and else one of these.
constexpr std::uint8_t kLargeIrreducible = 254;
constexpr std::uint8_t kSkipped = 255;

using Pairs = std::vector<std::pair<std::uint64_t, std::uint64_t>>;

template <class Rank>
bool is_irreducible(const AnyRank& any, std::uint64_t row) {
  const auto cursor = cursor_on(std::get<Rank>(any));
  const unsigned code = cursor.step(row).code;
  return code == LfStep::kTerminator || code != cursor.step(row - 1).code;
}

struct ByteWriter {
  const AnyRank* rank;
  bool (*irreducible)(const AnyRank&, std::uint64_t);
  RowBlock block;
  std::uint8_t* bytes;
  // Takes the row and the value of each that is large and irreducible.
  Pairs* large;

  HWY_INLINE void prefetch(std::uint64_t row) const {
    __builtin_prefetch(bytes + block.index(row), 1);
  }

  HWY_INLINE std::uint64_t visit(NarrowNode<1> node) const {
    if (node.depth < kLargeIrreducible && block.holds(node.first_row()) &&
        block.holds(node.first_row() + node.size - 1)) {
      node.begin[0] -= block.first;
      return LcpWriter(bytes).visit(node);
    }
    for (std::uint32_t rest = node.boundaries(); rest != 0; rest &= rest - 1)
      store(node.first_row() + lowest_bit(rest), node.depth);
    return count_ones(node.boundaries());
  }

  HWY_INLINE std::uint64_t visit(const WideNode<1>& node) const {
    node.for_each_boundary([&](std::uint64_t row) HWY_ATTR { store(row, node.depth); });
    return node.children() - 1;
  }

  HWY_INLINE void store(std::uint64_t row, std::uint64_t value) const {
    if (!block.holds(row)) return;
    std::uint8_t& byte = bytes[row - block.first];
    if (value < kLargeIrreducible) {
      byte = value;
    } else {
      byte = irreducible(*rank, row) ? kLargeIrreducible : kSkipped;
      if (byte == kLargeIrreducible) large->emplace_back(row, value);
    }
  }
};

// Sets the bits of the small values. A row's number is its position.
template <bool Shared>
struct PlcpWalker {
  const std::uint64_t* positions;
  RowBlock block;
  const std::uint8_t* bytes;
  BitSetter<Shared> plcp;
  // Takes the row and the position of each value that is large and irreducible.
  Pairs* large;

  std::uint64_t start(std::uint64_t piece) const { return positions[piece]; }
  HWY_INLINE void prefetch(std::uint64_t row, std::uint64_t) const {
    __builtin_prefetch(bytes + block.index(row));
  }
  HWY_INLINE std::uint64_t visit(std::uint64_t row, std::uint64_t position, LfStep) const {
    const std::uint64_t byte = bytes[block.index(row)];
    const std::uint64_t small = byte < kLargeIrreducible ? 1 : 0;
    plcp.set_if(2 * position + (byte & -small), small);
    if (HWY_UNLIKELY(byte == kLargeIrreducible)) large->emplace_back(row, position);
    return position - 1;
  }
  static void finish(std::uint64_t, std::uint64_t, std::uint64_t, std::uint64_t) {}
};

Pairs sorted_union(std::vector<Pairs>& parts) {
  Pairs all = std::move(parts.front());
  for (Pairs& part : std::span(parts).subspan(1)) {
    all.insert(all.end(), part.begin(), part.end());
    part = {};
  }
  std::sort(all.begin(), all.end());
  return all;
}

template <class Rank, bool Shared>
void walk_range(const Rank& rank, PieceRange range, const PlcpWalker<Shared> walker) {
  walk_pieces(cursor_on(rank), LfPieces(rank.alphabet()), range.first, range.end, walker);
}

// Sets the bits of the block's small values, and adds its large irreducible ones to `large`, each
// as its position and its value.
template <class Rank>
void run_pass(const AnyRank& any, const std::uint64_t* positions, RowBlock block, BitVector& plcp,
              Pairs& large, const Options& options) {
  const Rank& rank = std::get<Rank>(any);
  const unsigned threads = options.thread_count();
  Buffer<std::uint8_t> bytes(block.size + 1);
  bytes[block.size] = kSkipped;

  options.begin_phase("traverse");
  std::vector<Pairs> values(threads);
  std::vector<ByteWriter> writers;
  writers.reserve(threads);
  for (Pairs& own : values)
    writers.push_back({&any, is_irreducible<Rank>, block, bytes.data(), &own});
  visit_each_node<1>({&any}, writers, {kDefaultWavefrontBatch}, options);

  options.begin_phase("walk");
  std::vector<Pairs> places(threads);
  for_each_range(LfPieces(rank.alphabet()), options, [&](PieceRange range) HWY_ATTR {
    std::uint64_t* const words = plcp.words().data();
    Pairs* const own = &places[range.thread];
    if (threads == 1) {
      walk_range<Rank, false>(rank, range,
                              {positions, block, bytes.data(), BitSetter<false>(words), own});
    } else {
      walk_range<Rank, true>(rank, range,
                             {positions, block, bytes.data(), BitSetter<true>(words), own});
    }
  });

  bytes = {};
  const Pairs by_row = sorted_union(values);
  for (std::size_t at = 0; const auto& [row, position] : sorted_union(places))
    large.emplace_back(position, by_row[at++].second);
}

// Each value after a large irreducible one is 1 less, so their bits are neighbours, up to the next
// irreducible value. That is large too, unless the values have become small before it.
void fill_large_values(Pairs& large, BitVector& plcp) {
  std::sort(large.begin(), large.end());
  for (std::size_t at = 0; at < large.size(); ++at) {
    const auto [position, value] = large[at];
    std::uint64_t run = value - kLargeIrreducible + 1;
    if (at + 1 < large.size()) run = std::min(run, large[at + 1].first - position);
    BitSetter(plcp.words().data()).set_range(2 * position + value, 2 * position + value + run);
  }
}

template <class Rank>
BitVector find_plcp(const AnyRank& any, const std::uint64_t* positions, double epsilon,
                    const Options& options) {
  const std::uint64_t n = alphabet_of(any).rows();
  BitVector plcp(2 * n);
  Pairs large;
  for (const RowBlock block : row_blocks(n, epsilon, 8))
    run_pass<Rank>(any, positions, block, plcp, large, options);
  fill_large_values(large, plcp);
  return plcp;
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab {

detail::BitVector detail::plcp_by_wavefront(const AnyRank& rank, const std::uint64_t* positions,
                                            double epsilon, const Options& options) {
  const auto find =
      std::visit([]<class Rank>(const Rank&) { return BWTLAB_DISPATCH(find_plcp<Rank>); }, rank);
  return find(rank, positions, epsilon, options);
}

BitArray plcp_wavefront(const Bwt& bwt, const Options& options, double epsilon) {
  detail::require_epsilon(epsilon);
  const detail::AnyRank rank = detail::build_rank(bwt, options);
  const Buffer<std::uint64_t> positions = detail::piece_positions(rank, options);
  return BitArray(detail::plcp_by_wavefront(rank, positions.data(), epsilon, options));
}

}  // namespace bwtlab
#endif
