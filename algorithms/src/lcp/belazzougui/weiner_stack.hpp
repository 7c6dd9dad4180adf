#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "bwtlab/core/buffer.hpp"
#include "bwtlab/core/work.hpp"
#include "lcp/nodes.hpp"

namespace bwtlab::detail {

/// The rows of a suffix that one or more strings share, and its length.
template <unsigned Sides>
struct Leaf {
  Range<Sides> range;
  std::uint64_t depth;
};

template <unsigned Sides>
void sort_most_rows_first(std::span<Leaf<Sides>> leaves) {
  std::sort(leaves.begin(), leaves.end(), [](const Leaf<Sides>& left, const Leaf<Sides>& right) {
    return left.range.rows() > right.range.rows();
  });
}

/// The stack of Belazzougui's traversal. The extensions of a string are staged, and then pushed
/// with the most rows first. So it never holds more than O(sigma log n) of them.
template <unsigned Sides>
class WeinerStack {
  using Bounds = std::span<const Bound<Sides>>;

 public:
  bool empty() const { return nodes_.empty(); }

  /// The node stays readable until the next push.
  WideNode<Sides> pop() {
    const Stored node = nodes_.back();
    nodes_.pop_back();
    size_ = node.first;
    return {node.depth, {&bounds_[node.first], node.size}};
  }

  void stage(Bounds bounds) {
    staged_.push_back(
        {staged_size_, bounds.size(), row_of(bounds.back()) - row_of(bounds.front())});
    append(bounds, staged_bounds_, staged_size_);
  }

  void push_staged(std::uint64_t depth) {
    if (staged_.size() > 1) {
      std::sort(staged_.begin(), staged_.end(),
                [](const Staged& left, const Staged& right) { return left.rows > right.rows; });
    }
    for (const Staged& node : staged_) {
      nodes_.push_back({size_, node.size, depth});
      append({&staged_bounds_[node.first], node.size}, bounds_, size_);
    }
    staged_.clear();
    staged_size_ = 0;
  }

 private:
  struct Stored {
    std::size_t first;
    std::size_t size;
    std::uint64_t depth;
  };
  struct Staged {
    std::size_t first;
    std::size_t size;
    std::uint64_t rows;
  };

  static void append(Bounds bounds, Buffer<Bound<Sides>>& to, std::size_t& size) {
    to.ensure(size + bounds.size());
    for (const Bound<Sides>& bound : bounds) to[size++] = bound;
  }

  CountedVector<Stored> nodes_;
  Buffer<Bound<Sides>> bounds_;
  std::size_t size_ = 0;
  CountedVector<Staged> staged_;
  Buffer<Bound<Sides>> staged_bounds_;
  std::size_t staged_size_ = 0;
};

}  // namespace bwtlab::detail
