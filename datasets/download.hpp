#pragma once

#include <functional>
#include <string_view>

#include "bwtlab/io/detail/stream.hpp"

namespace bwtlab::datasets {

/// Gives `read` the unpacked bytes of a packed file as curl brings them, and ends the transfer when
/// it returns. BWTLAB_MIRROR replaces all of `address` but the file's name. Throws DownloadError.
void download_packed(std::string_view address, const std::function<void(detail::Stream)>& read);

}  // namespace bwtlab::datasets
