#pragma once

#include <filesystem>
#include <string_view>

namespace bwtlab::datasets {

/// Downloads a Debian package from the system's own apt sources and unpacks it below `scratch`,
/// without root and without installing it. Returns its usr/share folder.
std::filesystem::path unpack_package(std::string_view package,
                                     const std::filesystem::path& scratch);

}  // namespace bwtlab::datasets
