// The steps of read_bwt and write_bwt, for a command with several inputs or outputs.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "bwtlab/core/strings.hpp"
#include "bwtlab/io/output_file.hpp"

namespace bwtlab {

/// read_bwt for a BWT that goes into a union with that terminator. The byte can be no symbol, so a
/// file without a sidecar that holds it has it as its terminator. Other files may have their own.
Bwt read_bwt_to_merge(const std::filesystem::path& path, std::optional<std::uint8_t> terminator);

/// Whether a file's name ends in .bwt, packed or not, it is one of runs, or it has what claims to
/// be a sidecar.
bool looks_like_bwt(const std::filesystem::path& path);

/// Writes a BWT, which is verified first unless it is trusted, and its sidecar unless that is null.
void write_bwt(const Bwt& bwt, OutputFile& file, OutputFile* sidecar_file, unsigned threads = 1);

/// Its sidecar_path. Nobody has named that file, so this throws FileError if it is not ours.
std::filesystem::path sidecar_to_write(const std::filesystem::path& bwt);

/// For a BWT that has none: that of an older one under its name would be reported as stale. A file
/// that is no sidecar is left.
void remove_old_sidecar(const std::filesystem::path& bwt);

/// As write_runs. An untrusted BWT is verified first, as the checksum vouches for it.
void write_run_file(const Bwt& bwt, ByteSink& file);

/// For a symbolic link that has none of its own, that of the file it leads to.
std::filesystem::path sidecar_path(const std::filesystem::path& bwt);

/// As the sidecar and `stats` give it: the keys alphabet, strands and case. None if it is not
/// known.
std::vector<std::pair<std::string, std::string>> fields_of(const std::optional<Nature>& nature);

/// Throws InvalidInput, saying what the file is, if it is plainly no BWT.
void require_no_other_kind(const std::shared_ptr<const ByteSource>& file,
                           std::optional<std::uint8_t> terminator, std::string_view name);

}  // namespace bwtlab
