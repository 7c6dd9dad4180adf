#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tests/common/plain.hpp"

namespace bwtlab::test {

/// The suffix tree with every node spelled out, built from the top by sorting suffixes into
/// children.
struct PlainTree {
  struct Node {
    std::uint64_t begin;
    std::uint64_t end;
    std::size_t parent = 0;
    std::uint64_t depth = 0;
    /// Where it opens in `parentheses`.
    std::uint64_t id = 0;
    std::vector<std::size_t> children;
  };

  PlainTree(const Sample& sample, const Plain& plain);

  std::int64_t symbol(const Node& node, std::uint64_t offset) const {
    return text[suffixes[node.begin] + offset];
  }

  std::vector<std::int64_t> text;
  std::vector<std::uint64_t> suffixes;
  /// In preorder.
  std::vector<Node> nodes;
  /// For each row, its leaf.
  std::vector<std::size_t> leaves;
  std::vector<bool> parentheses;
};

std::vector<bool> plain_plcp(const Plain& plain);

/// As in a file.
std::string packed(const std::vector<bool>& bits);

}  // namespace bwtlab::test
