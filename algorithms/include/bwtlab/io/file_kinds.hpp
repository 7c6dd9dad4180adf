// What a file is, for telling a user who has given it to the wrong command.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "bwtlab/core/byte_source.hpp"

namespace bwtlab {

enum class FileKind {
  fasta,
  fastq,
  /// What `bwt` reads. kind_of never returns this, nor `patterns`.
  strings,
  patterns,
  /// The remaining kinds are our own formats.
  bwt,
  sidecar,
  index,
  results,
  experiment,
  descriptor
};

/// Detects the kind from the first bytes after decompression. A plain BWT cannot be detected.
std::optional<FileKind> kind_of(std::string_view head);

/// The same for a file that may be compressed. It is a BWT if its name or its sidecar says so.
std::optional<FileKind> kind_of(const ByteSource& file, const std::filesystem::path& path);

/// Whether the path is a regular file that claims to be an index, of runs or not.
bool is_index_file(const std::filesystem::path& path);
/// Whether an index file also holds a suffix tree.
bool has_stored_tree(const std::filesystem::path& path);

/// "this is an index, not a BWT: ...", and the command that takes it.
std::string misplaced(FileKind found, FileKind wanted, std::string_view name);

/// For a file that could not be read as `wanted`: throws FileError if it is of another kind. A pipe
/// is not checked, as it cannot be read again.
void refuse_other_kind(const std::filesystem::path& path, FileKind wanted);

}  // namespace bwtlab
