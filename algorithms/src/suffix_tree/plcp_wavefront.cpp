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

// A row's byte is its LCP value if that is below these. kSkipped is for a large reducible value,
// and for rows outside the block.
constexpr std::uint8_t kLargeIrreducible = 254;
constexpr std::uint8_t kSkipped = 255;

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
  RowValues* large;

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

// Sets the PLCP bits of the small values. The number that it carries is the text position.
template <bool Shared>
struct PlcpWalker {
  const std::uint64_t* positions;
  RowBlock block;
  const std::uint8_t* bytes;
  BitSetter<Shared> plcp;
  // Takes the row and the position of each value that is large and irreducible.
  RowValues* large;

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

template <class Rank, bool Shared>
void walk_range(const AnyRank& any, PieceRange range, const std::uint64_t* positions,
                RowBlock block, const std::uint8_t* bytes, BitVector& plcp, RowValues& large) {
  const Rank& rank = std::get<Rank>(any);
  const PlcpWalker<Shared> walker{positions, block, bytes, BitSetter<Shared>(plcp.words().data()),
                                  &large};
  walk_pieces(cursor_on(rank), LfPieces(rank.alphabet()), range.first, range.end, walker);
}

// Each thread adds to its own list in `large`.
void write_lcp_bytes(const AnyRank& rank, RowBlock block, std::uint8_t* bytes, RowValues* large,
                     const Options& options) {
  const auto irreducible =
      std::visit([]<class Rank>(const Rank&) { return &is_irreducible<Rank>; }, rank);
  visit_each_node<1>({&rank}, {kDefaultWavefrontBatch}, options, [&](unsigned thread) {
    return ByteWriter{&rank, irreducible, block, bytes, &large[thread]};
  });
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab {
namespace detail {
namespace {

using HWY_NAMESPACE::kLargeIrreducible;
using HWY_NAMESPACE::kSkipped;

// Sets the bits of the block's small values, and adds its large irreducible ones to `large`, each
// as its position and its value.
void add_block_to_plcp(const AnyRank& rank, const std::uint64_t* positions, RowBlock block,
                       BitVector& plcp, RowValues& large, const Options& options) {
  const unsigned threads = options.thread_count();
  Buffer<std::uint8_t> bytes(block.size + 1);
  bytes[block.size] = kSkipped;

  options.begin_phase("traverse");
  std::vector<RowValues> values(threads);
  BWTLAB_DISPATCH(write_lcp_bytes)(rank, block, bytes.data(), values.data(), options);

  options.begin_phase("walk");
  const auto walk = std::visit(
      [&]<class Rank>(const Rank&) {
        return threads > 1 ? BWTLAB_DISPATCH(walk_range<Rank, true>)
                           : BWTLAB_DISPATCH(walk_range<Rank, false>);
      },
      rank);
  std::vector<RowValues> places(threads);
  for_each_range(LfPieces(alphabet_of(rank)), options, [&](PieceRange range) {
    walk(rank, range, positions, block, bytes.data(), plcp, places[range.thread]);
  });

  bytes = {};
  const RowValues by_row = sorted_union(values);
  for (std::size_t at = 0; const auto& [row, position] : sorted_union(places))
    large.emplace_back(position, by_row[at++].second);
}

// A reducible value is 1 less than the one before it in the text, so its bit is the next one. Each
// large irreducible value thus starts a run of bits, which ends at the next large irreducible value
// or where the values become small.
void fill_large_values(RowValues& large, BitVector& plcp) {
  std::sort(large.begin(), large.end());
  for (std::size_t at = 0; at < large.size(); ++at) {
    const auto [position, value] = large[at];
    std::uint64_t run = value - kLargeIrreducible + 1;
    if (at + 1 < large.size()) run = std::min(run, large[at + 1].first - position);
    BitSetter(plcp.words().data()).set_range(2 * position + value, 2 * position + value + run);
  }
}

}  // namespace

BitVector plcp_by_wavefront(const AnyRank& rank, const std::uint64_t* positions, double epsilon,
                            const Options& options) {
  const std::uint64_t n = alphabet_of(rank).rows();
  BitVector plcp(2 * n);
  RowValues large;
  for (const RowBlock block : row_blocks(n, epsilon, 8))
    add_block_to_plcp(rank, positions, block, plcp, large, options);
  fill_large_values(large, plcp);
  return plcp;
}

}  // namespace detail

BitArray plcp_wavefront(const Bwt& bwt, const Options& options, double epsilon) {
  detail::require_epsilon(epsilon);
  const detail::AnyRank rank = detail::build_rank(bwt, options);
  const Buffer<std::uint64_t> positions = detail::piece_positions(rank, options);
  return BitArray(detail::plcp_by_wavefront(rank, positions.data(), epsilon, options));
}

}  // namespace bwtlab
#endif
