// Section 7 and Lemma 6 of Prezza and Rosone, 2021, doi:10.1016/j.tcs.2020.11.024. It walks the
// text by LF where they use its inverse.
#include "bwtlab/core/work.hpp"
#include "core/packed_array.hpp"
#include "suffix_tree/builders.hpp"
#include "suffix_tree/passes.hpp"

namespace bwtlab {

namespace detail {
namespace {

// The irreducible LCP values of one block. Their sum over all rows is at most 2 n log n, so fewer
// than 2n / log^2 n are above log^3 n.
class IrreducibleValues {
 public:
  static std::uint64_t largest_small(std::uint64_t n) {
    const std::uint64_t log = PackedArray::width_for(n);
    return log * log * log;
  }
  static double row_bits(std::uint64_t n) {
    return PackedArray::width_for(largest_small(n)) + kMarkBits;
  }

  IrreducibleValues(const PaperBwt& bwt, RowBlock block, const Options& options)
      : block_(block), small_(block.size, PackedArray::width_for(largest_small(bwt.size()))) {
    BitVector marks(block.size);
    CountedVector<LcpPair> large;
    const auto keep = [&, most = largest_small(bwt.size())](std::span<const LcpPair> pairs) {
      for (const auto& [row, value] : pairs) {
        if (!block.holds(row) || !bwt.step(row).irreducible) continue;
        if (value <= most) {
          small_.fill(row - block.first, value);
        } else {
          marks.set(row - block.first);
          large.push_back({row - block.first, value});
        }
      }
    };
    bwt.traverse({.lcp = Batches<LcpPair>(keep)}, options);
    is_large_ = RankedBits(std::move(marks));
    large_.resize(large.size());
    for (const auto& [at, value] : large) large_[is_large_.ones_before(at)] = value;
  }

  std::uint64_t operator[](std::uint64_t row) const {
    const std::uint64_t at = row - block_.first;
    return is_large_.bits()[at] ? large_[is_large_.ones_before(at)] : small_[at];
  }

 private:
  RowBlock block_;
  PackedArray small_;
  RankedBits is_large_{BitVector(0)};
  CountedVector<std::uint64_t> large_;
};

}  // namespace

BitVector plcp_as_paper(const PaperBwt& bwt, double epsilon, const Options& options) {
  const std::uint64_t n = bwt.size();
  BitVector plcp(2 * n);
  for (const RowBlock block : row_blocks(n, epsilon, IrreducibleValues::row_bits(n))) {
    const WorkingSpace space;
    const IrreducibleValues lcp(bwt, block, options);
    std::uint64_t next_irreducible = n;
    bwt.walk_backward(options, [&](std::uint64_t position, std::uint64_t row, PaperStep step) {
      if (!step.irreducible) return;
      const std::uint64_t run = std::exchange(next_irreducible, position) - position;
      if (!block.holds(row)) return;
      // Lemma 5: each reducible value is 1 less than the one before, so their bits are neighbours.
      const std::uint64_t bit = 2 * position + lcp[row];
      BitSetter(plcp.words().data()).set_range(bit, bit + run);
    });
  }
  return plcp;
}

}  // namespace detail

BitArray plcp_prezza_rosone(const Bwt& bwt, const Options& options, double epsilon) {
  return plcp_prezza_rosone(bwt, options, epsilon, Traversal::stack);
}

BitArray plcp_prezza_rosone(const Bwt& bwt, const Options& options, double epsilon,
                            Traversal traversal) {
  detail::require_epsilon(epsilon);
  return BitArray(detail::plcp_as_paper({bwt, traversal, options}, epsilon, options));
}

BitArray plcp_prezza_rosone(const WaveletMatrix& bwt, const Options& options, double epsilon,
                            Traversal traversal) {
  detail::require_epsilon(epsilon);
  return BitArray(detail::plcp_as_paper({bwt, traversal, options}, epsilon, options));
}

}  // namespace bwtlab
