#pragma once

#include <filesystem>
#include <vector>

namespace bwtlab::harness {

/// Runs the Python package bwtlab_plots on the results in `folders`. Returns false if it failed,
/// in which case it has said why. Throws Error if no Python with matplotlib can be found.
bool draw_figures(const std::vector<std::filesystem::path>& folders,
                  const std::filesystem::path& output, bool quiet);

}  // namespace bwtlab::harness
