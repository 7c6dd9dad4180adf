#pragma once

#include "bwtlab/core/strings.hpp"
#include "bwtlab/io/detail/output_file.hpp"

namespace bwtlab::detail {

/// Writes a BWT, which is verified first unless it is trusted, and its sidecar unless that is null.
void write_bwt(const Bwt& bwt, OutputFile& file, OutputFile* sidecar_file, unsigned threads = 1);

/// Its sidecar_path. Nobody has named that file, so this throws FileError if it is not ours.
std::filesystem::path sidecar_to_write(const std::filesystem::path& bwt);

/// For a BWT that has none: that of an older one under its name would be reported as stale. A file
/// that is no sidecar is left.
void remove_old_sidecar(const std::filesystem::path& bwt);

}  // namespace bwtlab::detail
