#include "harness/tasks/rank.hpp"

#include "harness/answers/plain_arrays.hpp"
#include "harness/tasks/references.hpp"

namespace bwtlab::harness {
namespace {

std::uint64_t rank_checksum(const Bwt& bwt, std::uint64_t queries) {
  std::vector<std::pair<std::uint64_t, std::uint64_t>> by_row(queries);
  for (std::uint64_t query = 0; query < queries; ++query) {
    by_row[query] = {query_row(query, bwt.size()), query};
  }
  std::sort(by_row.begin(), by_row.end());

  std::array<std::size_t, 256> code_of{};
  std::vector<std::uint64_t> ranks;
  for (unsigned byte = 0; byte < 256; ++byte) {
    code_of[byte] = ranks.size();
    if (bwt.composition().counts[byte] > 0) ranks.push_back(0);
  }
  const Symbols symbols(bwt);
  std::uint64_t checksum = 0;
  std::uint64_t scanned = 0;
  for (const auto& [row, query] : by_row) {
    for (; scanned < row; ++scanned) {
      if (symbols[scanned] != Symbols::kTerminator) ++ranks[code_of[symbols[scanned]]];
    }
    checksum += answer_weight(query, ranks);
  }
  return checksum;
}

void check_ranks(const Answer& answer) {
  const Setting& queries = answer.settings().at("queries");
  expect_checksum(answer, Role::rank_checksum, {queries.text()},
                  [&] { return rank_checksum(answer.bwt(), queries.count()); });
}

[[gnu::init_priority(kFirstTask + 6)]] const TaskRegistration kRankTask({
    .name = "rank",
    .outputs = {Role::rank_checksum},
    .parameters = {queries_parameter("how many rows are asked for", 2e6)},
    .inputs = {Role::bwt},
    .summary = "the ranks of all symbols at random rows",
    .check = check_ranks,
    .limit = "random-read",
});

}  // namespace

}  // namespace bwtlab::harness
