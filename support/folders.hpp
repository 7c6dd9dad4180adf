#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

#include "bwtlab/io/file.hpp"

namespace bwtlab::support {

/// BWTLAB_CACHE, else $XDG_CACHE_HOME/bwtlab, else ~/.cache/bwtlab. It may not exist yet.
std::filesystem::path cache_folder();

bool is_in_cache(const std::filesystem::path& path);

/// The experiments, schemas and plotting code that were installed with the running program.
std::filesystem::path share_folder();

/// Creates the folder and its parents, and returns it. Throws FileError.
std::filesystem::path make_folder(const std::filesystem::path& folder);

/// The same for a folder that only its owner may enter. One that was open to others is closed.
std::filesystem::path private_folder(const std::filesystem::path& folder);

/// The total size of the files below a folder that may be changing meanwhile.
std::uint64_t bytes_below(const std::filesystem::path& folder);

/// Keeps other bwtlab processes from writing to a folder while the result lives. Throws FileError
/// if one is at work there.
Descriptor claim_folder(const std::filesystem::path& folder);

/// A new, empty and private folder that is removed with this object. If the process is killed
/// first, the next ScratchFolder in the same parent removes it.
class ScratchFolder {
 public:
  /// The default lies in the cache, since /tmp may be memory and files here can be large.
  explicit ScratchFolder(const std::filesystem::path& parent = cache_folder() / "scratch");
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::filesystem::path& name) const { return path_ / name; }

 private:
  std::filesystem::path path_;
  Descriptor in_use_;
};

}  // namespace bwtlab::support
