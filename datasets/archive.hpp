#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace bwtlab::datasets {

/// Writes the regular files of an ar or tar archive whose names start with `prefix` below `folder`,
/// and returns their paths. Throws DownloadError if the archive is damaged.
std::vector<std::filesystem::path> unpack(const std::filesystem::path& file,
                                          std::string_view prefix,
                                          const std::filesystem::path& folder);

}  // namespace bwtlab::datasets
