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
  /// What `bwt` reads. No file is told to be this, nor `patterns`.
  strings,
  patterns,
  /// From here on they are our own files.
  bwt,
  sidecar,
  index,
  results,
  experiment,
  descriptor
};

/// By the first bytes of an unpacked file. A plain BWT cannot be told so.
std::optional<FileKind> kind_of(std::string_view head);

/// Of a file that may be packed. It is a BWT if its name or its sidecar says so.
std::optional<FileKind> kind_of(const ByteSource& file, const std::filesystem::path& path);

/// Whether it is a regular file that claims to be an index, of either kind.
bool is_index_file(const std::filesystem::path& path);
/// Whether the file, which is an index, holds a tree too.
bool has_stored_tree(const std::filesystem::path& path);

/// "this is an index, not a BWT: ...", and the command that takes it.
std::string misplaced(FileKind found, FileKind wanted, std::string_view name);

/// For a file that could not be read as `wanted`: throws FileError if it is of another kind. A pipe
/// is let be, as it cannot be read again.
void refuse_other_kind(const std::filesystem::path& path, FileKind wanted);

}  // namespace bwtlab
