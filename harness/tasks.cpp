#include "harness/tasks.hpp"

#include <algorithm>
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
  all.insert(all.end(), {{"plcp", Role::bwt, {Role::plcp}, {}},
                         {"topology", Role::bwt, {Role::topology}, {}},
                         {"cst", Role::bwt, tree, {}},
                         {"bwt-cst", Role::strings, tree, {}},
                         {"navigate",
                          Role::strings,
                          {Role::tree_checksum},
                          {queries("how many nodes each operation is asked of", 2e5)}},
                         {"count", Role::strings, {Role::count_checksum}, patterns},
                         {"locate", Role::strings, {Role::locate_checksum}, patterns}});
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
    return std::any_of(parameters.begin(), parameters.end(), [&](const Parameter& own) {
      return own.name == to_string(role) && params.contains(own.name) && params.at(own.name) == 0;
    });
  });
  return wanted;
}

const std::vector<Task>& tasks() {
  static const Parameter bytes{.name = "bytes",
                               .help = "bytes a value; 0 means 4, or 8 when n needs it",
                               .choices = {1, 2, 4, 8}};
  static const Parameter rows = queries("how many rows are asked for", 2e6);
  static const std::vector<Task> all = with_index_tasks({
      {"bwt", Role::strings, {Role::bwt}, {}},
      {"bwt-lcp", Role::strings, {Role::bwt, Role::lcp}, {bytes}},
      {"lcp", Role::bwt, {Role::lcp}, {bytes}},
      {"merge",
       Role::bwt,
       {Role::bwt, Role::lcp, Role::da},
       {{.name = "lcp", .help = "1 for the LCP array too", .choices = {0, 1}},
        {.name = "da", .help = "1 for the document array too", .choices = {0, 1}},
        bytes},
       true},
      {"unbwt", Role::bwt, {Role::strings}, {}},
      {"sa",
       Role::bwt,
       {Role::sa},
       {bytes, {.name = "inverse", .help = "1 for the inverse", .choices = {0, 1}}}},
      {"rank", Role::bwt, {Role::rank_checksum}, {rows}},
      {"random-read", Role::bwt, {Role::read_checksum}, {rows}},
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
