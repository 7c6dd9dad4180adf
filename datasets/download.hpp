#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

#include "bwtlab/io/stream.hpp"

namespace bwtlab::datasets {

bool has_mirror();

/// BWTLAB_MIRROR replaces all of `address` but the file's name.
std::string mirrored(std::string_view address);

/// From that very address. Throws DownloadError.
void download_file(const std::string& address, const std::filesystem::path& file);

/// Gives `read` the unpacked bytes of a packed file as curl brings them, and ends the transfer when
/// it returns. The address is mirrored. Throws DownloadError.
void download_packed(std::string_view address, const std::function<void(Stream)>& read);

}  // namespace bwtlab::datasets
