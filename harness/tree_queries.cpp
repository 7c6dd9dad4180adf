#include "harness/tree_queries.hpp"

#include <array>

namespace bwtlab::harness {

namespace {

using baselines::TreeOperation;
using baselines::TreeQuery;

constexpr std::array<const char*, kTreeOperations> kNames = {
    "leaf",         "parent",      "children",
    "child",        "sibling",     "lowest common ancestor",
    "suffix link",  "Weiner link", "leaf range",
    "string depth", "edge symbol", "LCP"};

// The tree itself finds the nodes. If it errs, so will the answers.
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

}  // namespace

void navigate(Job& job, const baselines::Navigable& tree) {
  job.report_index_bytes(tree.size_in_bytes());
  job.options().begin_phase("prepare");
  const std::vector<TreeQuery> queries = prepare(job, tree);
  std::vector<std::uint64_t> answers(queries.size());
  Tally tally;
  for (unsigned number = 0; number < kTreeOperations; ++number) {
    const auto operation = static_cast<TreeOperation>(number);
    job.options().begin_phase(std::string("query ") + kNames.at(number));
    tree.answer(operation, queries, answers.data());
    job.options().begin_phase("sum up");
    for (std::uint64_t query = 0; std::uint64_t answer : answers) {
      const TreeQuery node{.node = answer};
      if (operation <= TreeOperation::weiner_link)
        tree.answer(TreeOperation::leaf_range, {&node, 1}, &answer);
      tally.add(query++ * kTreeOperations + number, answer);
    }
  }
  job.options().begin_phase("query whole tree, depth first");
  tally.add(queries.size() * kTreeOperations, tree.count_nodes());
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
