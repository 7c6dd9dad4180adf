// Section 8 and Lemma 7 of Prezza and Rosone, 2021, doi:10.1016/j.tcs.2020.11.024.
#include <optional>

#include "bwtlab/core/work.hpp"
#include "core/packed_array.hpp"
#include "suffix_tree/builders.hpp"
#include "suffix_tree/passes.hpp"
#include "suffix_tree/topology_writer.hpp"

namespace bwtlab {

namespace detail {
namespace {

// The paper's array Open or Close, for one block. All counters sum to at most 2n, so few reach
// their limit of about log^2 n. Those that do are counted again in full.
class Counters {
 public:
  Counters(RowBlock block, unsigned width)
      : block_(block), small_(block.size, width), most_(low_bits(width)) {}

  void count(std::uint64_t row) {
    if (block_.holds(row) && small_[row - block_.first] < most_)
      small_.increment(row - block_.first);
  }

  // Returns whether any is saturated.
  bool mark_saturated() {
    BitVector marks(block_.size);
    for (std::uint64_t at = 0; at < block_.size; ++at) {
      if (small_[at] == most_) marks.set(at);
    }
    saturated_ = RankedBits(std::move(marks));
    large_.resize(saturated_.counters().total());
    return !large_.empty();
  }

  void count_again(std::uint64_t row) {
    if (block_.holds(row) && saturated_.bits()[row - block_.first])
      ++large_[saturated_.ones_before(row - block_.first)];
  }

  std::uint64_t operator[](std::uint64_t at) const {
    return small_[at] == most_ ? large_[saturated_.ones_before(at)] : small_[at];
  }

 private:
  RowBlock block_;
  PackedArray small_;
  std::uint64_t most_;
  RankedBits saturated_{BitVector(0)};
  CountedVector<std::uint64_t> large_;
};

// Calls `visit(first row, last row)` for each inner node, and returns their number.
template <class Visit>
std::uint64_t for_each_node(const PaperBwt& bwt, const Options& options, Visit visit) {
  std::uint64_t count = 0;
  const auto take = [&](std::span<const TreeInterval> nodes) {
    count += nodes.size();
    for (const TreeInterval& node : nodes) visit(node.rows.begin, node.rows.end - 1);
  };
  bwt.traverse({.intervals = Batches<TreeInterval>(take)}, options);
  return count;
}

}  // namespace

BitVector topology_as_paper(const PaperBwt& bwt, double epsilon, const Options& options) {
  const std::uint64_t n = bwt.size();
  if (n == 1) return TopologyWriter::one_leaf();
  const std::uint64_t log = PackedArray::width_for(n);
  const unsigned width = PackedArray::width_for(log * log);
  std::optional<TopologyWriter> writer;
  for (const RowBlock block : row_blocks(n, epsilon, 2 * (width + kMarkBits))) {
    std::optional<WorkingSpace> space(std::in_place);
    Counters opens(block, width);
    Counters closes(block, width);
    const std::uint64_t nodes =
        for_each_node(bwt, options, [&](std::uint64_t first, std::uint64_t last) {
          opens.count(first);
          closes.count(last);
        });
    const bool opens_saturated = opens.mark_saturated();
    if (closes.mark_saturated() || opens_saturated) {
      for_each_node(bwt, options, [&](std::uint64_t first, std::uint64_t last) {
        opens.count_again(first);
        closes.count_again(last);
      });
    }
    // The writer allocates the output.
    space.reset();
    options.begin_phase("parentheses");
    if (!writer) writer.emplace(n, nodes);
    for (std::uint64_t at = 0; at < block.size; ++at) writer->add_leaf(opens[at], closes[at]);
  }
  return writer.value().finish();
}

}  // namespace detail

BitArray topology_prezza_rosone(const Bwt& bwt, const Options& options, double epsilon) {
  return topology_prezza_rosone(bwt, options, epsilon, Traversal::stack);
}

BitArray topology_prezza_rosone(const Bwt& bwt, const Options& options, double epsilon,
                                Traversal traversal) {
  detail::require_epsilon(epsilon);
  return BitArray(detail::topology_as_paper({bwt, traversal, options}, epsilon, options));
}

BitArray topology_prezza_rosone(const WaveletMatrix& bwt, const Options& options, double epsilon,
                                Traversal traversal) {
  detail::require_epsilon(epsilon);
  return BitArray(detail::topology_as_paper({bwt, traversal, options}, epsilon, options));
}

}  // namespace bwtlab
