#include "tests/common/plain_tree.hpp"

#include <utility>

namespace bwtlab::test {

PlainTree::PlainTree(const Sample& sample, const Plain& plain)
    : text(as_numbers(sample)), suffixes(plain.suffixes) {
  std::vector<std::uint64_t> lengths(text.size(), 1);
  for (std::size_t at = text.size(); at-- > 0;) lengths[at] += text[at] < 0 ? 0 : lengths[at + 1];
  // A node without rows stands for the closing of one.
  std::vector<Node> waiting = {{0, text.size()}};
  while (!waiting.empty()) {
    Node node = waiting.back();
    waiting.pop_back();
    node.id = parentheses.size();
    parentheses.push_back(node.begin != node.end);
    if (node.begin == node.end) continue;
    waiting.push_back({0, 0});
    const auto at = [&](std::uint64_t row) { return text[suffixes[row] + node.depth]; };
    if (node.end - node.begin == 1) {
      node.depth = nodes.empty() ? 0 : lengths[suffixes[node.begin]];
      leaves.push_back(nodes.size());
    } else {
      while (at(node.begin) == at(node.end - 1)) ++node.depth;
      for (std::uint64_t end = node.end, row = end; row-- > node.begin;) {
        if (row == node.begin || at(row - 1) != at(row))
          waiting.push_back({row, std::exchange(end, row), nodes.size(), node.depth + 1});
      }
    }
    if (!nodes.empty()) nodes[node.parent].children.push_back(nodes.size());
    nodes.push_back(node);
  }
}

std::vector<bool> plain_plcp(const Plain& plain) {
  std::vector<bool> bits(2 * plain.lcp.size());
  for (std::size_t row = 0; row < plain.lcp.size(); ++row)
    bits[2 * plain.suffixes[row] + plain.lcp[row]] = true;
  return bits;
}

std::string packed(const std::vector<bool>& bits) {
  std::string bytes((bits.size() + 7) / 8, '\0');
  for (std::size_t at = 0; at < bits.size(); ++at)
    bytes[at / 8] |= static_cast<char>(bits[at] ? 1 << at % 8 : 0);
  return bytes;
}

}  // namespace bwtlab::test
