#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace bwtlab::harness {

/// A number that changes how an entry works, never what it computes, unless it is its task's.
struct Parameter {
  std::string name;
  std::string help;
  double default_value = 0;
  double least = 0;
  double most = 1e15;
  bool whole = true;
  /// If not empty, the only values allowed.
  std::vector<double> choices;
  /// A parameter that may not be set along with this one.
  std::string excludes;
};

using Params = std::map<std::string, double>;

/// A value as users write it. In `memory`, K, M and G are powers of two. Throws InvalidArgument.
double parse_parameter(std::string_view name, std::string_view text);

/// `given` and the defaults of the rest. Throws InvalidArgument for an unknown name or bad value.
Params resolve(const std::vector<Parameter>& parameters, const Params& given);

/// "batch=4096 bytes=1", leaving out the values that are defaults.
std::string describe(const std::vector<Parameter>& parameters, const Params& params);

}  // namespace bwtlab::harness
