#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "harness/parameters.hpp"

namespace bwtlab::harness {

/// What a file holds.
enum class Role {
  strings,
  bwt,
  lcp,
  sa,
  rank_checksum,
  da,
  plcp,
  topology,
  sample_checksum,
  tree_checksum,
  count_checksum,
  locate_checksum,
  read_checksum,
  index
};

std::string_view to_string(Role role);

/// A job that entries compete at: the same input must give the same outputs.
struct Task {
  std::string name;
  Role input;
  std::vector<Role> outputs;
  /// Those that all its entries take. Only runs that agree in them are compared.
  std::vector<Parameter> parameters;
  /// Whether its input is several BWTs.
  bool merges = false;

  /// Without those that a parameter of the task, of their name, switches off.
  std::vector<Role> outputs_for(const Params& params) const;
};

const std::vector<Task>& tasks();

/// Throws InvalidArgument, with the nearest valid name.
const Task& find_task(std::string_view name);

}  // namespace bwtlab::harness
