#include "harness/parameters.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "bwtlab/core/error.hpp"
#include "support/words.hpp"

namespace bwtlab::harness {
namespace {

void check(const Parameter& parameter, double value) {
  const std::vector<double>& choices = parameter.choices;
  if (value == parameter.default_value) return;
  if (!choices.empty() && std::find(choices.begin(), choices.end(), value) == choices.end()) {
    throw InvalidArgument(fmt::format("{} must be one of {}, not {}", parameter.name,
                                      fmt::join(choices, ", "), value));
  }
  if (value < parameter.least || value > parameter.most ||
      (parameter.whole && value != std::floor(value))) {
    throw InvalidArgument(fmt::format("{} must be a {}number from {} to {}, not {}", parameter.name,
                                      parameter.whole ? "whole " : "", parameter.least,
                                      parameter.most, value));
  }
}

}  // namespace

double parse_parameter(std::string_view name, std::string_view text) {
  return name == "memory" ? support::parse_size(text) : support::parse_number(text);
}

Params resolve(const std::vector<Parameter>& parameters, const Params& given) {
  Params all;
  std::vector<std::string> names;
  for (const Parameter& parameter : parameters) {
    const auto value = given.find(parameter.name);
    all[parameter.name] = value == given.end() ? parameter.default_value : value->second;
    check(parameter, all[parameter.name]);
    names.push_back(parameter.name);
  }
  for (const auto& [name, value] : given) {
    if (!all.contains(name)) throw InvalidArgument(support::unknown_name("parameter", name, names));
  }
  for (const Parameter& parameter : parameters) {
    if (parameter.excludes.empty() || all[parameter.name] == 0 || all[parameter.excludes] == 0)
      continue;
    throw InvalidArgument(
        fmt::format("{} and {} say the same: give only one", parameter.name, parameter.excludes));
  }
  return all;
}

std::string describe(const std::vector<Parameter>& parameters, const Params& params) {
  std::vector<std::string> settings;
  for (const Parameter& parameter : parameters) {
    const auto value = params.find(parameter.name);
    if (value == params.end() || value->second == parameter.default_value) continue;
    const bool mebibytes = parameter.name == "memory" && std::fmod(value->second, 1 << 20) == 0;
    settings.push_back(mebibytes ? fmt::format("memory={}M", value->second / (1 << 20))
                                 : fmt::format("{}={}", parameter.name, value->second));
  }
  return fmt::format("{}", fmt::join(settings, " "));
}

}  // namespace bwtlab::harness
