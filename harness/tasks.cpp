#include "harness/tasks.hpp"

#include <array>

#include "bwtlab/core/error.hpp"
#include "support/words.hpp"

namespace bwtlab::harness {
namespace {

Parameter queries(const char* help, double count) {
  return {.name = "queries", .help = help, .default_value = count, .least = 1};
}

std::vector<Task> with_index_tasks(std::vector<Task> all) {
  const std::vector<Role> tree = {Role::plcp, Role::topology, Role::sample_checksum};
  const std::vector<Parameter> patterns = {
      queries("how many patterns are drawn from the input", 1e6),
      {.name = "length", .help = "the symbols in a pattern", .default_value = 32, .least = 1}};
  all.insert(
      all.end(),
      {{"plcp", "the PLCP bits from a BWT", Role::bwt, {Role::plcp}, {}},
       {"topology", "the suffix tree's parentheses from a BWT", Role::bwt, {Role::topology}, {}},
       {"cst", "a compressed suffix tree from a BWT", Role::bwt, tree, {}},
       {"bwt-cst", "a compressed suffix tree of a text or collection", Role::strings, tree, {}},
       {"navigate",
        "each operation of a compressed suffix tree, on random nodes",
        Role::strings,
        {Role::tree_checksum},
        {queries("how many nodes each operation is asked of", 2e5)}},
       {"count", "how often patterns occur", Role::strings, {Role::count_checksum}, patterns},
       {"locate", "where patterns occur", Role::strings, {Role::locate_checksum}, patterns}});
  return all;
}

}  // namespace

std::string_view to_string(Role role) {
  constexpr std::array kNames = {"strings",
                                 "bwt",
                                 "lcp",
                                 "sa",
                                 "rank_checksum",
                                 "da",
                                 "plcp",
                                 "topology",
                                 "sample_checksum",
                                 "tree_checksum",
                                 "count_checksum",
                                 "locate_checksum",
                                 "read_checksum",
                                 "index"};
  return kNames.at(static_cast<std::size_t>(role));
}

std::vector<Role> Task::outputs_for(const Params& params) const {
  std::vector<Role> wanted = outputs;
  std::erase_if(wanted, [&](Role role) {
    const auto setting = params.find(std::string(to_string(role)));
    return setting != params.end() && setting->second == 0;
  });
  return wanted;
}

const std::vector<Task>& tasks() {
  static const Parameter bytes{.name = "bytes",
                               .help = "bytes a value; 0 means 4, or 8 when n needs it",
                               .choices = {1, 2, 4, 8}};
  static const Parameter rows = queries("how many rows are asked for", 2e6);
  static const std::vector<Task> all = with_index_tasks({
      {"bwt", "the BWT of a text or collection", Role::strings, {Role::bwt}, {}},
      {"bwt-lcp",
       "the BWT and the LCP array of a text or collection",
       Role::strings,
       {Role::bwt, Role::lcp},
       {bytes}},
      {"lcp", "the LCP array from a BWT", Role::bwt, {Role::lcp}, {bytes}},
      {"merge",
       "the BWT of several collections together, from their BWTs",
       Role::bwt,
       {Role::bwt, Role::lcp, Role::da},
       {{.name = "lcp", .help = "1 for the LCP array too", .choices = {0, 1}},
        {.name = "da", .help = "1 for the document array too", .choices = {0, 1}},
        bytes},
       true},
      {"unbwt", "the strings from their BWT", Role::bwt, {Role::strings}, {}},
      {"sa",
       "the suffix array or its inverse from a BWT",
       Role::bwt,
       {Role::sa},
       {bytes, {.name = "inverse", .help = "1 for the inverse", .choices = {0, 1}}}},
      {"rank",
       "the ranks of all symbols at random rows of a BWT",
       Role::bwt,
       {Role::rank_checksum},
       {rows}},
      {"random-read",
       "the limit for rank: a word at random rows of half a byte each",
       Role::bwt,
       {Role::read_checksum},
       {rows}},
  });
  return all;
}

const Task& find_task(std::string_view name) {
  std::vector<std::string> names;
  for (const Task& task : tasks()) {
    if (task.name == name) return task;
    names.push_back(task.name);
  }
  throw InvalidArgument(support::unknown_name("task", name, names));
}

}  // namespace bwtlab::harness
