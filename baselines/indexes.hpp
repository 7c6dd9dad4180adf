// The interfaces through which the harness queries any index and any suffix tree.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace bwtlab::baselines {

class Searchable {
 public:
  virtual ~Searchable() = default;
  virtual std::uint64_t size_in_bytes() const = 0;
  virtual std::uint64_t count(std::string_view pattern) const = 0;
  /// Replaces `positions`.
  virtual void locate(std::string_view pattern, std::vector<std::uint64_t>& positions) const = 0;
};

/// A node is the position of its opening parenthesis. The root, 0, also stands for no node.
struct TreeQuery {
  std::uint64_t row;
  std::uint64_t node;
  /// The parent of the row's leaf.
  std::uint64_t inner;
  /// Another leaf.
  std::uint64_t other;
  /// Where the edge to `node` starts in its label.
  std::uint64_t offset;
  char symbol;
};

/// The operations up to weiner_link return a node.
enum class TreeOperation {
  leaf,
  parent,
  /// Iterates over the children of `inner`, and returns the last.
  children,
  /// The child of `inner` by `symbol`.
  child,
  sibling,
  lowest_common_ancestor,
  suffix_link,
  weiner_link,
  /// Gives joined_rows.
  leaf_range,
  string_depth,
  /// Returns the byte plus 1, or 0 for a terminator.
  edge_symbol,
  lcp
};

inline std::uint64_t joined_rows(std::uint64_t begin, std::uint64_t end) {
  return begin * 0x100000001B3 + end;
}

class Navigable {
 public:
  virtual ~Navigable() = default;
  virtual std::uint64_t size_in_bytes() const = 0;
  /// Takes a whole batch, so that the operation can be inlined into the loop.
  virtual void answer(TreeOperation operation, std::span<const TreeQuery> queries,
                      std::uint64_t* out) const = 0;
  /// Goes through the tree depth first, and gives the number of nodes.
  virtual std::uint64_t count_nodes() const = 0;
  virtual std::uint64_t position(std::uint64_t row) const = 0;
  virtual std::span<const std::uint8_t> plcp_bytes() = 0;
  virtual std::span<const std::uint8_t> topology_bytes() const = 0;
};

/// For Navigable::answer: returns a function that applies its argument to each query.
inline auto answerer(std::span<const TreeQuery> queries, std::uint64_t* out) {
  return [=](auto operation) {
    for (std::size_t at = 0; at < queries.size(); ++at) out[at] = operation(queries[at]);
  };
}

}  // namespace bwtlab::baselines
