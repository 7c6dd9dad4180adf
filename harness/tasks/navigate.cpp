#include "harness/tasks/navigate.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "harness/answers/plain_arrays.hpp"
#include "harness/tasks/references.hpp"

namespace bwtlab::harness {
namespace {

using baselines::TreeOperation;
using baselines::TreeQuery;

constexpr std::array<const char*, kTreeOperations> kNames = {
    "leaf",         "parent",      "children",
    "child",        "sibling",     "lowest common ancestor",
    "suffix link",  "Weiner link", "leaf range",
    "string depth", "edge symbol", "LCP"};

// The tree under test finds the queries' nodes, so its errors here show in the answers.
std::vector<TreeQuery> prepare(const Job& job, const baselines::Navigable& tree) {
  const auto ask = [&](TreeOperation operation, const TreeQuery& query) {
    std::uint64_t answer = 0;
    tree.answer(operation, {&query, 1}, &answer);
    return answer;
  };
  std::vector<TreeQuery> queries(job.count("queries"));
  for (std::uint64_t number = 0; TreeQuery & query : queries) {
    const TreeQuestion question(number++, job.text().size());
    query.row = question.row;
    query.node = ask(TreeOperation::leaf, query);
    query.inner = ask(TreeOperation::parent, query);
    if (question.asks_of_parent && query.inner != 0) query.node = query.inner;
    query.other = ask(TreeOperation::leaf, {.row = question.other_row});
    query.offset = ask(TreeOperation::string_depth, {.node = ask(TreeOperation::parent, query)});
    job.text().source().read(question.symbol_position,
                             {reinterpret_cast<std::uint8_t*>(&query.symbol), 1});
  }
  return queries;
}

// The reference tree. A node is an interval, and each operation finds the rows that share a prefix.
template <class Index>
class IntervalTree {
  static constexpr std::uint64_t kBlock = 1024;

 public:
  IntervalTree(const Text& text, const Bwt& bwt)
      : text_(text),
        n_(text.size()),
        suffixes_(n_),
        rows_(n_),
        lcp_(n_ + 1),
        least_(n_ / kBlock + 1) {
    Proof proof(text, bwt);
    const ArrayFile& lcp = proof.lcp();
    for (std::uint64_t row = 0; row < n_; ++row) {
      suffixes_[row] = proof.suffixes()[row];
      lcp_[row] = lcp[row];
    }
    for (std::uint64_t row = 0; row < n_; ++row) rows_[suffixes_[row]] = row;
    for (std::uint64_t row = 0; row <= n_; ++row) {
      least_[row / kBlock] =
          row % kBlock == 0 ? lcp_[row] : std::min(least_[row / kBlock], lcp_[row]);
      if (row < n_ && text_[row] == Symbols::kTerminator) ends_.push_back(row);
    }
  }

  std::uint64_t nodes() const {
    OpenNodes open;
    std::uint64_t inner = 0;
    for (std::uint64_t row = 1; row < n_; ++row) inner += open.pass(lcp_[row]);
    return n_ + inner + open.size();
  }

  // In the order of TreeOperation.
  std::array<std::uint64_t, kTreeOperations> answers(const TreeQuestion& question) const {
    const Interval leaf{question.row, question.row + 1};
    const Interval inner = parent(leaf);
    const Interval node = question.asks_of_parent && inner != root() ? inner : leaf;
    const Interval above = parent(node);
    const std::uint64_t start = suffixes_[node.begin];
    const int symbol = text_.bytes()[question.symbol_position];
    const Interval both{std::min(node.begin, question.other_row),
                        std::max(node.end, question.other_row + 1)};
    const auto joined = [](Interval rows) { return baselines::joined_rows(rows.begin, rows.end); };
    return {joined(leaf),
            joined(above),
            joined(sharing(inner.end - 1, depth(inner) + 1)),
            joined(child(inner, symbol)),
            joined(node.end == above.end ? root() : sharing(node.end, depth(above) + 1)),
            joined(sharing(both.begin, depth(both))),
            joined(depth(node) <= 1 ? root() : sharing(rows_[start + 1], depth(node) - 1)),
            joined(weiner_link(node, symbol)),
            joined(node),
            depth(node),
            static_cast<std::uint64_t>(text_[start + depth(above)] + 1),
            lcp_[question.row]};
  }

 private:
  Interval root() const { return {0, n_}; }

  // The rows whose suffixes share `length` symbols with that of `row`.
  Interval sharing(std::uint64_t row, std::uint64_t length) const {
    if (length == 0) return root();
    Interval rows{row, row + 1};
    while (lcp_[rows.begin] >= length)
      rows.begin -= least_[rows.begin / kBlock] >= length ? rows.begin % kBlock + 1 : 1;
    while (lcp_[rows.end] >= length)
      rows.end += least_[rows.end / kBlock] >= length ? kBlock - rows.end % kBlock : 1;
    return rows;
  }

  // The length of the longest common prefix of any interval's suffixes.
  std::uint64_t depth(Interval rows) const {
    if (rows == root()) return 0;
    const std::uint64_t start = suffixes_[rows.begin];
    std::uint64_t common = *std::lower_bound(ends_.begin(), ends_.end(), start) - start + 1;
    for (std::uint64_t row = rows.begin + 1; row < rows.end;) {
      const bool whole = row % kBlock == 0 && row + kBlock <= rows.end;
      common = std::min<std::uint64_t>(common, whole ? least_[row / kBlock] : lcp_[row]);
      row += whole ? kBlock : 1;
    }
    return common;
  }

  Interval parent(Interval node) const {
    return sharing(node.begin, std::max(lcp_[node.begin], lcp_[node.end]));
  }

  Interval child(Interval node, int symbol) const {
    const std::uint64_t offset = depth(node);
    const Index* const end = suffixes_.data() + node.end;
    const Index* const found =
        std::partition_point(suffixes_.data() + node.begin, end,
                             [&](Index start) { return text_[start + offset] < symbol; });
    if (found == end || text_[*found + offset] != symbol) return root();
    return sharing(found - suffixes_.data(), offset + 1);
  }

  Interval weiner_link(Interval node, int symbol) const {
    const auto found = std::partition_point(suffixes_.begin(), suffixes_.end(), [&](Index start) {
      return text_[start] < symbol || (text_[start] == symbol && rows_[start + 1] < node.begin);
    });
    if (found == suffixes_.end() || text_[*found] != symbol || rows_[*found + 1] >= node.end)
      return root();
    return sharing(found - suffixes_.begin(), depth(node) + 1);
  }

  Symbols text_;
  std::uint64_t n_;
  std::vector<Index> suffixes_;
  std::vector<Index> rows_;
  std::vector<Index> lcp_;
  std::vector<Index> least_;
  std::vector<std::uint64_t> ends_;
};

template <class Index>
std::uint64_t sum_up(const Text& text, const Bwt& bwt, std::uint64_t queries) {
  const IntervalTree<Index> tree(text, bwt);
  Tally tally;
  std::uint64_t number = 0;
  for (std::uint64_t query = 0; query < queries; ++query) {
    for (const std::uint64_t answer : tree.answers({query, text.size()}))
      tally.add(number++, answer);
  }
  tally.add(number, tree.nodes());
  return tally.sum;
}

void check_navigation(const Answer& answer) {
  const Setting& queries = answer.settings().at("queries");
  expect_checksum(answer, Role::tree_checksum, {queries.text()},
                  [&] { return tree_checksum(answer.text(), answer.bwt(), queries.count()); });
}

[[gnu::init_priority(kFirstTask + 12)]] const TaskRegistration kNavigateTask({
    .name = "navigate",
    .outputs = {Role::tree_checksum},
    .parameters = {queries_parameter("how many nodes each operation is asked of", 2e5)},
    .inputs = {Role::strings},
    .summary = "each operation of a suffix tree, at random nodes",
    .check = check_navigation,
});

}  // namespace

std::uint64_t tree_checksum(const Text& text, const Bwt& bwt, std::uint64_t queries) {
  const bool narrow = text.size() <= std::numeric_limits<std::uint32_t>::max();
  return (narrow ? sum_up<std::uint32_t> : sum_up<std::uint64_t>)(text, bwt, queries);
}

void navigate(Job& job, const baselines::Navigable& tree) {
  job.report_index_bytes(tree.size_in_bytes());
  job.options().begin_phase("prepare");
  const std::vector<TreeQuery> queries = prepare(job, tree);
  std::vector<std::uint64_t> answers(queries.size());
  Tally tally;
  for (unsigned number = 0; number < kTreeOperations; ++number) {
    const auto operation = static_cast<TreeOperation>(number);
    job.time_queries(std::string("query ") + kNames.at(number),
                     [&] { tree.answer(operation, queries, answers.data()); });
    job.options().begin_phase("sum up");
    for (std::uint64_t query = 0; std::uint64_t answer : answers) {
      const TreeQuery node{.node = answer};
      if (operation <= TreeOperation::weiner_link)
        tree.answer(TreeOperation::leaf_range, {&node, 1}, &answer);
      tally.add(query++ * kTreeOperations + number, answer);
    }
  }
  std::uint64_t nodes = 0;
  job.time_queries("query whole tree, depth first", [&] { nodes = tree.count_nodes(); });
  tally.add(queries.size() * kTreeOperations, nodes);
  job.write_checksum(Role::tree_checksum, tally.sum);
}

void write_tree(Job& job, baselines::Navigable& tree) {
  job.report_index_bytes(tree.size_in_bytes());
  job.write(Role::plcp, tree.plcp_bytes());
  job.write(Role::topology, tree.topology_bytes());
  job.write_checksum(Role::sample_checksum,
                     sample_checksum(job.composition().size(),
                                     [&](std::uint64_t row) { return tree.position(row); }));
}

}  // namespace bwtlab::harness
