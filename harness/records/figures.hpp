#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace bwtlab::harness {

struct Drawing {
  /// With none, the spec is only checked.
  std::vector<std::filesystem::path> folders;
  std::filesystem::path output;
  bool quiet = false;
  /// The fields of a figure that the flags give, and a spec: both as JSON, or empty.
  std::string flags;
  std::string spec;
  std::string spec_name;
  /// Whether the papers' tables, if the results have them, go to standard output too.
  bool prints_tables = false;
};

/// The folder that holds the Python package bwtlab_plots.
std::filesystem::path python_folder();

/// Runs that package, and gives its exit status. Unless that is 0, it has said why. Throws Error if
/// no Python with matplotlib can be found.
int draw_figures(const Drawing& drawing);

/// Removes the files that draw_figures left in a folder, unless they have been changed since.
void remove_figures(const std::filesystem::path& folder);

}  // namespace bwtlab::harness
