// Runs the Python package in plots/, which computes all statistics, tables and figures.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "harness/records/json.hpp"

namespace bwtlab::harness {

/// Why call_python cannot work on this machine, or "".
std::string python_obstacle();

/// Throws Error if there is such an obstacle. The message says that `purpose` cannot do without.
void require_python(std::string_view purpose);

/// The result of a function of plots/bwtlab_plots/service.py, which needs no matplotlib. Throws
/// Error.
Json call_python(std::string_view function, const Json& arguments);

struct DrawRequest {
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

/// Returns Python's exit status. If that is not 0, the cause has been printed. Throws Error if
/// no Python with matplotlib can be found.
int draw_figures(const DrawRequest& drawing);

/// Removes the files that draw_figures left in a folder, unless they have been changed since.
void remove_figures(const std::filesystem::path& folder);

}  // namespace bwtlab::harness
