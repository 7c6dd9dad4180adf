#pragma once

#include <filesystem>
#include <string_view>

#include "bwtlab/core/error.hpp"

namespace bwtlab::datasets {

/// A download failed: there is no network or no program for it, or it brought something else.
class DownloadError : public Error {
 public:
  using Error::Error;
};

/// Downloads a Debian package from the system's own apt sources and unpacks it below `scratch`,
/// without root and without installing it. Returns its usr/share folder.
std::filesystem::path unpack_package(std::string_view package,
                                     const std::filesystem::path& scratch);

}  // namespace bwtlab::datasets
