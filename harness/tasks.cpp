#include "harness/tasks.hpp"

#include <array>

#include "bwtlab/core/error.hpp"
#include "support/words.hpp"

namespace bwtlab::harness {

std::string_view to_string(Role role) {
  constexpr std::array<std::string_view, 6> kNames = {"strings", "bwt",           "lcp",
                                                      "sa",      "rank_checksum", "da"};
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
  static const std::vector<Task> all = {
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
       {{.name = "queries",
         .help = "how many rows are asked for",
         .default_value = 2e6,
         .least = 1}}},
  };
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
