#include "bwtlab/suffix_tree/suffix_tree.hpp"

#include <fmt/format.h>

#include "bwtlab/core/error.hpp"
#include "bwtlab/suffix_tree/detail/tree_data.hpp"

namespace bwtlab {

namespace {

using detail::require_below;
using detail::TreeData;
using Node = SuffixTree::Node;

[[noreturn, gnu::cold]] void throw_no_node(Node node) {
  throw InvalidArgument(fmt::format("no node of this tree has the id {}", node.id));
}

std::uint64_t checked(const TreeData& tree, Node node) {
  const detail::BitVector& bits = tree.topology.bits();
  if (node.id >= bits.size() || !bits[node.id]) throw_no_node(node);
  return node.id;
}

std::optional<Node> node_at(const TreeData& tree, std::uint64_t place) {
  return tree.topology.bits()[place] ? std::optional(Node{place}) : std::nullopt;
}

// The code at `offset` in the suffix of `row`; -1 for its terminator and beyond.
int code_in_suffix(const FmIndex& index, const TreeData& tree, std::uint64_t row,
                   std::uint64_t offset) {
  // A step forward costs about as much as this many backward, and two walks take `sample` of those.
  constexpr std::uint64_t kForwardCost = 3;
  const std::uint64_t records = index.composition().strings;
  if (offset <= index.settings().sample / kForwardCost) {
    for (; offset > 0 && row >= records; --offset) row = tree.forward(row);
  } else {
    const std::uint64_t position = index.position(row);
    const detail::Samples& samples = index.data().samples;
    if (offset >= samples.end_of(samples.record_of(position)) - position) return -1;
    row = index.row(position + offset);
  }
  return row < records ? -1 : static_cast<int>(tree.forward.first_code(row));
}

}  // namespace

SuffixTree::Preorder::Iterator& SuffixTree::Preorder::Iterator::operator++() {
  constexpr unsigned kWholeBits = 56;
  for (++at_; at_ < end_; at_ += kWholeBits) {
    const std::uint64_t opens = detail::load_word(bits_ + at_ / 8) >> at_ % 8;
    if (opens == 0) continue;
    at_ += std::countr_zero(opens);
    break;
  }
  at_ = std::min(at_, end_);
  return *this;
}

std::uint64_t SuffixTree::size_in_bytes() const {
  return index_.size_in_bytes() + data_->plcp.size_in_bytes() + data_->topology.size_in_bytes() +
         data_->leaves.size_in_bytes() + data_->minima.size_in_bytes() +
         data_->forward.size_in_bytes();
}

std::uint64_t SuffixTree::nodes() const { return data_->topology.bits().size() / 2; }
std::span<const std::uint8_t> SuffixTree::plcp_bytes() const { return data_->plcp.bits().bytes(); }
std::span<const std::uint8_t> SuffixTree::topology_bytes() const {
  return data_->topology.bits().bytes();
}

Node SuffixTree::leaf(std::uint64_t row) const {
  require_below("row", row, data_->leaves.total());
  return {data_->navigator().covering({row, row + 1})};
}

bool SuffixTree::is_leaf(Node node) const { return !first_child(node); }

Interval SuffixTree::leaf_range(Node node) const {
  return data_->navigator().leaf_range(checked(*data_, node));
}

std::optional<Node> SuffixTree::parent(Node node) const {
  if (node == root()) return std::nullopt;
  return Node{data_->navigator().parent(checked(*data_, node))};
}

std::optional<Node> SuffixTree::first_child(Node node) const {
  return node_at(*data_, checked(*data_, node) + 1);
}

std::optional<Node> SuffixTree::sibling(Node node) const {
  return node_at(*data_, data_->navigator().end(checked(*data_, node)));
}

std::vector<Node> SuffixTree::children(Node node) const {
  std::vector<Node> found;
  for (std::optional<Node> next = first_child(node); next; next = sibling(*next))
    found.push_back(*next);
  return found;
}

std::optional<Node> SuffixTree::child(Node node, char symbol) const {
  const int wanted = static_cast<int>(index_.data().code_of(symbol));
  if (is_leaf(node) || wanted == detail::IndexData::kNoCode) return std::nullopt;
  const std::uint64_t depth = string_depth(node);
  // A binary search on rows, not on children: a node may have millions for its terminators.
  for (Interval rows = leaf_range(node); rows.begin < rows.end;) {
    const std::uint64_t middle = rows.begin + rows.size() / 2;
    const int code = code_in_suffix(index_, *data_, middle, depth);
    const Node found{data_->navigator().child_toward(node.id, middle)};
    if (code == wanted) return found;
    const Interval own = leaf_range(found);
    rows = code < wanted ? Interval{own.end, rows.end} : Interval{rows.begin, own.begin};
  }
  return std::nullopt;
}

SuffixTree::Preorder SuffixTree::depth_first(Node node) const {
  const std::uint64_t end = data_->navigator().end(checked(*data_, node));
  return {{topology_bytes().data(), node.id, end}, {topology_bytes().data(), end, end}};
}

Node SuffixTree::lowest_common_ancestor(Node first, Node second) const {
  return {data_->navigator().common_ancestor(checked(*data_, first), checked(*data_, second))};
}

std::uint64_t SuffixTree::string_depth(Node node) const {
  if (node == root()) return 0;
  const detail::Navigator& navigator = data_->navigator();
  if (!is_leaf(node)) return lcp(navigator.leaves_before(navigator.end(node.id + 1)));
  const Place start = index_.place(index_.position(navigator.leaves_before(node.id)));
  return index_.length(start.record) - start.offset + 1;
}

std::optional<char> SuffixTree::edge_symbol(Node node, std::uint64_t offset) const {
  const std::uint64_t row = data_->navigator().leaves_before(checked(*data_, node));
  const int code = code_in_suffix(index_, *data_, row, offset);
  if (code < 0) return std::nullopt;
  return static_cast<char>(index_.data().alphabet().byte(code));
}

std::uint64_t SuffixTree::lcp(std::uint64_t row) const {
  return data_->navigator().plcp(index_.position(row));
}

Node SuffixTree::suffix_link(Node node) const {
  const Interval rows = leaf_range(node);
  if (rows.begin < index_.composition().strings) return root();
  const std::uint64_t first = data_->forward(rows.begin);
  const std::uint64_t last = rows.size() == 1 ? first : data_->forward(rows.end - 1);
  return {data_->navigator().covering({first, last + 1})};
}

std::optional<Node> SuffixTree::weiner_link(Node node, char symbol) const {
  const Interval rows = index_.data().searcher().extend({&symbol, 1}, leaf_range(node));
  if (rows.empty()) return std::nullopt;
  return Node{data_->navigator().covering(rows)};
}

}  // namespace bwtlab
