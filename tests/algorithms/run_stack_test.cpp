#include "bwtlab/traversal/detail/run_stack.hpp"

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
  RunStack<WideNode> stack(kBatchWords);
  const auto push = [&](std::uint64_t rows) {
    WideNode::write(stack.extend(kNodeWords), 0, std::array<Word, 2>{0, rows});
  };
  push(n);
  std::uint64_t leaves = 0;
  while (!stack.empty()) {
    const std::span<const Word> batch = stack.pop_batch();
    ASSERT_LE(batch.size(), kBatchWords);
    std::vector<std::uint64_t> children;
    for (std::size_t at = 0; at < batch.size(); at += kNodeWords) {
      const std::uint64_t rows = WideNode::read(&batch[at]).rows();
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

TEST(NarrowNode, KeepsItsLargestValues) {
  std::array<Word, NarrowNode::kWords> record{};
  NarrowNode{kMostRows - 2, kMostRows - 3, 0x7FFFFFFD, 31}.write(record.data());
  const NarrowNode node = NarrowNode::read(record.data());
  EXPECT_EQ(node.begin, kMostRows - 2);
  EXPECT_EQ(node.depth, kMostRows - 3);
  EXPECT_EQ(node.shape, 0x7FFFFFFD);
  EXPECT_EQ(node.rows(), 31);
}

}  // namespace
}  // namespace bwtlab::detail
