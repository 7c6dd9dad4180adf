#pragma once

#include <cstdint>
#include <memory>

#include "bwtlab/suffix_tree/tree_shape.hpp"
#include "index/index_data.hpp"
#include "suffix_tree/excess.hpp"
#include "suffix_tree/navigator.hpp"

namespace bwtlab::detail {

/// FL, the inverse of LF: from a suffix's row to that of the next suffix. It is kept for every 64th
/// row, and found between those by binary search on LF.
class ForwardSteps {
 public:
  explicit ForwardSteps(const IndexData& index);

  /// Both are for a row whose suffix starts with a symbol.
  unsigned first_code(std::uint64_t row) const;
  std::uint64_t operator()(std::uint64_t row) const;
  std::uint64_t size_in_bytes() const { return kept_.bits().words().size_bytes(); }

 private:
  static constexpr std::uint64_t kSpacing = 64;

  const Alphabet& alphabet_;
  const Searcher& searcher_;
  PackedArray kept_;
};

/// The PLCP and the parentheses of a tree of n leaves, with what answers queries on them.
class TreeBits {
 public:
  /// Throws InvalidInput if the bits cannot be those of such a tree.
  TreeBits(std::uint64_t n, BitVector plcp_bits, BitVector topology_bits);
  TreeBits(const TreeBits&) = delete;
  TreeBits& operator=(const TreeBits&) = delete;

  const Navigator& navigator() const { return *navigator_; }
  TreeSizes sizes() const;

  RankedBits plcp;
  RankedBits topology;
  BitCounters leaves;
  ExcessMinima minima;

 private:
  std::unique_ptr<const Navigator> navigator_;
};

/// What a SuffixTree holds beside its index, which must outlive it.
class TreeData : public TreeBits {
 public:
  TreeData(const IndexData& index, BitVector plcp_bits, BitVector topology_bits)
      : TreeBits(index.size(), std::move(plcp_bits), std::move(topology_bits)), forward(index) {}

  ForwardSteps forward;
};

}  // namespace bwtlab::detail
