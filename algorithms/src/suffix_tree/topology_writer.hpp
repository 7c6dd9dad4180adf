#pragma once

#include <cstdint>
#include <utility>

#include "bwtlab/core/detail/bit_vector.hpp"

namespace bwtlab::detail {

/// Writes a tree's parentheses leaf by leaf.
class TopologyWriter {
 public:
  TopologyWriter(std::uint64_t leaves, std::uint64_t inner_nodes)
      : bits_(2 * (leaves + inner_nodes)) {}

  /// The tree of the empty text, whose root has no two children and so is the leaf itself.
  static BitVector one_leaf() {
    TopologyWriter writer(1, 0);
    writer.add_leaf(0, 0);
    return writer.finish();
  }

  /// The next leaf is the first of `opens` inner nodes, and the last of `closes`.
  void add_leaf(std::uint64_t opens, std::uint64_t closes) {
    BitSetter(bits_.words().data()).set_range(size_, size_ + opens + 1);
    size_ += opens + 2 + closes;
  }

  BitVector finish() { return std::move(bits_); }

 private:
  BitVector bits_;
  std::uint64_t size_ = 0;
};

}  // namespace bwtlab::detail
