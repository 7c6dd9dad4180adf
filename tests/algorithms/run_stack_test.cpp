#include "lcp/wavefront/run_stack.hpp"

#include <gtest/gtest.h>

#include <bit>
#include <random>

namespace bwtlab::detail {
namespace {

// Plays a traversal in which `split` decides how each node's rows are shared among its children,
// and checks the stated bound after every batch.
template <class Split>
void expect_bounded(std::uint64_t n, std::size_t most_children, Split&& split) {
  constexpr std::size_t kNodeWords = 3;
  constexpr std::size_t kBatchWords = 16 * kNodeWords;
  RunStack<WideNode<1>> stack(kBatchWords);
  const auto push = [&](std::uint64_t rows) {
    WideNode<1>::write(stack.extend(kNodeWords), 0, std::array<Bound<1>, 2>{{{0}, {rows}}});
  };
  push(n);
  std::uint64_t leaves = 0;
  while (!stack.empty()) {
    const std::span<const Word> batch = stack.pop_batch();
    ASSERT_LE(batch.size(), kBatchWords);
    std::vector<std::uint64_t> children;
    for (std::size_t at = 0; at < batch.size(); at += kNodeWords) {
      const std::uint64_t rows = WideNode<1>::read(&batch[at]).rows();
      rows == 1 ? void(++leaves) : split(rows, children);
    }
    for (const std::uint64_t rows : children) push(rows);
    ASSERT_LE(stack.runs(), std::bit_width(n));
    ASSERT_LE(stack.words(), std::bit_width(n) * (most_children + 1) * kBatchWords);
  }
  EXPECT_EQ(leaves, n);
}

TEST(RunStack, StaysShallowOnEvenTrees) {
  expect_bounded(1 << 18, 4, [](std::uint64_t rows, auto& children) {
    children.insert(children.end(), 4, rows / 4);
  });
}

// A plain stack of batches would bury small nodes under the large one at every step.
TEST(RunStack, StaysShallowWhenOneChildKeepsNearlyAllRows) {
  for (const bool large_last : {true, false}) {
    expect_bounded(200'000, 2, [&](std::uint64_t rows, auto& children) {
      const std::uint64_t small = std::min<std::uint64_t>(rows / 2, 40);
      children.push_back(large_last ? small : rows - small);
      children.push_back(large_last ? rows - small : small);
    });
  }
}

TEST(RunStack, StaysShallowOnRandomTrees) {
  std::mt19937_64 random(1);
  expect_bounded(200'000, 2, [&](std::uint64_t rows, auto& children) {
    children.push_back(1 + random() % (rows - 1));
    children.push_back(rows - children.back());
  });
}

template <unsigned Sides>
void expect_largest_values_kept() {
  constexpr std::uint64_t kMost = low_bits(kRowBits);
  NarrowNode<Sides> node{{}, kMost - 3, 0x7FFFFFFD, 31, Sides == 1 ? 0U : 0x7FFFFFFEU};
  for (unsigned side = 0; side < Sides; ++side) node.begin[side] = kMost - side;
  std::array<Word, NarrowNode<Sides>::kWords> record{};
  node.write(record.data());
  const auto read = NarrowNode<Sides>::read(record.data());
  EXPECT_EQ(std::tie(read.begin, read.depth, read.shape, read.size, read.second),
            std::tie(node.begin, node.depth, node.shape, node.size, node.second));
}

TEST(NarrowNode, KeepsItsLargestValues) {
  expect_largest_values_kept<1>();
  expect_largest_values_kept<2>();
}

}  // namespace
}  // namespace bwtlab::detail
