#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "bwtlab/core/detail/buffer.hpp"
#include "bwtlab/traversal/detail/nodes.hpp"

namespace bwtlab::detail {

/// The stack of Belazzougui's traversal. The extensions of a string are pushed widest first, so it
/// never holds more than O(symbols * log n) of them.
class WeinerStack {
 public:
  struct Entry {
    std::span<const std::uint64_t> bounds;
    std::uint64_t depth;
  };

  explicit WeinerStack(unsigned symbols)
      : staged_bounds_(std::size_t{symbols + 1} * (symbols + 2)), staged_(symbols + 1) {}

  bool empty() const { return size_ == 0; }

  /// The entry stays readable until the next push.
  Entry pop() {
    const Word trailer = words_[size_ - 1];
    const std::size_t count = trailer & 0xFFFF;
    size_ -= count + 1;
    return {{&words_[size_], count}, trailer >> 16};
  }

  /// Sets aside the distinct values of `bounds`, if there are `least` of them.
  void stage(std::span<const std::uint64_t> bounds, std::size_t least) {
    std::uint64_t* const distinct = &staged_bounds_[staged_words_];
    distinct[0] = bounds[0];
    std::size_t count = 1;
    for (std::size_t at = 1; at < bounds.size(); ++at) {
      distinct[count] = bounds[at];
      count += bounds[at] != bounds[at - 1] ? 1 : 0;
    }
    if (count < least) return;
    staged_[staged_count_++] = {distinct, count};
    staged_words_ += count;
  }

  void push_staged(std::uint64_t depth) {
    const std::span staged(staged_.data(), staged_count_);
    if (staged.size() > 1) {
      std::sort(staged.begin(), staged.end(), [](const auto& left, const auto& right) {
        return left.back() - left.front() > right.back() - right.front();
      });
    }
    words_.ensure(size_ + staged_words_ + staged.size());
    for (const auto& bounds : staged) {
      for (const std::uint64_t bound : bounds) words_[size_++] = bound;
      words_[size_++] = depth << 16 | bounds.size();
    }
    staged_words_ = 0;
    staged_count_ = 0;
  }

 private:
  Buffer<Word> words_;
  std::size_t size_ = 0;
  std::vector<std::uint64_t> staged_bounds_;
  std::vector<std::span<const std::uint64_t>> staged_;
  std::size_t staged_words_ = 0;
  std::size_t staged_count_ = 0;
};

}  // namespace bwtlab::detail
