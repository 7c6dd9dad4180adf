// Prints the length, the count and the symbols of each long maximal repeat: a string that occurs
// several times, and cannot be extended to either side without losing one of those.
#include <bwtlab/suffix_tree/suffix_tree.hpp>
#include <iostream>

int main(int argc, char** argv) try {
  if (argc != 3) throw std::invalid_argument("usage: maximal_repeats INDEX_WITH_TREE LEAST_LENGTH");
  const bwtlab::SuffixTree tree = bwtlab::SuffixTree::load(argv[1]);
  const bwtlab::FmIndex& index = tree.index();
  const std::uint64_t least = std::max(1ULL, std::stoull(argv[2]));

  // The inner nodes are the repeats that cannot be extended to the right.
  for (const bwtlab::SuffixTree::Node node : tree.depth_first()) {
    if (tree.is_leaf(node)) continue;
    const std::uint64_t length = tree.string_depth(node);
    if (length < least) continue;
    const bwtlab::Interval rows = tree.leaf_range(node);
    const auto [record, offset] = index.place(index.position(rows.begin));
    if (offset > 0) {
      const bwtlab::Interval longer = index.extend(index.extract(record, offset - 1, offset), rows);
      if (longer.size() == rows.size()) continue;
    }
    std::cout << length << '\t' << rows.size() << '\t'
              << index.extract(record, offset, offset + length) << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
