#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "bwtlab/core/options.hpp"
#include "bwtlab/rank/wavelet_matrix.hpp"
#include "bwtlab/suffix_tree/tree_shape.hpp"
#include "bwtlab/traversal/visit.hpp"

namespace bwtlab {

/// SuffixTree on an integer alphabet, whose terminator is 0: Prezza and Rosone's Theorem 5, on one
/// thread. The operations mean the same, and a step of a walk takes O(log sigma) time. It cannot be
/// saved.
class IntegerSuffixTree : public TreeShape {
 public:
  using Symbol = WaveletMatrix::Symbol;

  struct Settings {
    /// One position in this many is stored.
    std::uint64_t sample = 32;
    /// As in parts.hpp.
    double epsilon = 1;
    Traversal traversal = Traversal::by_alphabet;
  };

  /// Shares the matrix's bits. Throws InvalidInput if they are no BWT.
  IntegerSuffixTree(WaveletMatrix bwt, const Settings& settings, const Options& options = {});
  explicit IntegerSuffixTree(WaveletMatrix bwt) : IntegerSuffixTree(std::move(bwt), Settings()) {}

  const WaveletMatrix& bwt() const { return bwt_; }
  TreeSizes sizes() const;

  /// SA[row] and LCP[row]. Each costs a walk.
  std::uint64_t position(std::uint64_t row) const;
  std::uint64_t lcp(std::uint64_t row) const;
  std::uint64_t string_depth(Node node) const;
  std::optional<Symbol> edge_symbol(Node node, std::uint64_t offset) const;
  std::optional<Node> child(Node node, Symbol symbol) const;
  Node suffix_link(Node node) const;
  std::optional<Node> weiner_link(Node node, Symbol symbol) const;

 private:
  struct Positions;

  Symbol symbol_in_suffix(std::uint64_t row, std::uint64_t offset) const;

  WaveletMatrix bwt_;
  std::shared_ptr<const Positions> positions_;
};

}  // namespace bwtlab
