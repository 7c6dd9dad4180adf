#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "bwtlab/core/detail/buffer.hpp"
#include "bwtlab/traversal/detail/run_stack.hpp"

namespace bwtlab::detail {

/// The left extensions of one batch, each with its symbol, in the order they were found.
template <class Node>
class Children {
 public:
  /// Where the next child goes. A kernel keeps it in registers, and may write a child and then not
  /// keep it, which avoids a branch.
  struct Slot {
    Word* record;
    std::uint8_t* code;

    void keep_if(bool wanted, unsigned symbol_code, std::size_t words) {
      *code = symbol_code;
      code += wanted ? 1 : 0;
      record += wanted ? words : 0;
    }
  };

  explicit Children(unsigned symbols) : symbols_(symbols) {}

  /// The next slot, with room behind it for `children` more children of `words` words in all.
  Slot open(std::size_t children, std::size_t words) {
    codes_.ensure(count_ + children);
    records_.ensure(size_ + words);
    return {records_.data() + size_, codes_.data() + count_};
  }
  void close(const Slot& next) {
    size_ = next.record - records_.data();
    count_ = next.code - codes_.data();
  }

  /// Moves them to the stack, grouped by symbol. LF is increasing for each symbol, so the children
  /// of a batch in row order come out in row order, with no comparison.
  void move_to(RunStack<Node>& stack) {
    if (count_ == 0) return;
    std::array<std::size_t, 256> offsets;
    std::fill_n(offsets.begin(), symbols_, 0);
    for_each([&](unsigned code, const Word*, std::size_t words) { offsets[code] += words; });
    for (std::size_t code = 0, total = 0; code < symbols_; ++code) {
      total += std::exchange(offsets[code], total);
    }
    Word* const out = stack.extend(size_);
    for_each([&](unsigned code, const Word* record, std::size_t words) {
      Word* const to = out + std::exchange(offsets[code], offsets[code] + words);
      for (std::size_t word = 0; word < words; ++word) to[word] = record[word];
    });
    size_ = 0;
    count_ = 0;
  }

 private:
  template <class Visit>
  void for_each(Visit&& visit) const {
    const Word* record = records_.data();
    for (const std::uint8_t code : std::span(codes_.data(), count_)) {
      const std::size_t words = Node::read(record).words();
      visit(code, record, words);
      record += words;
    }
  }

  unsigned symbols_;
  Buffer<Word> records_;
  Buffer<std::uint8_t> codes_;
  std::size_t size_ = 0;
  std::size_t count_ = 0;
};

}  // namespace bwtlab::detail
