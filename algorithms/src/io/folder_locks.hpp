#pragma once

#include <filesystem>
#include <vector>

#include "bwtlab/io/file.hpp"

namespace bwtlab::detail {

/// Opens and locks the file, waiting if need be. Empty if it cannot be opened.
Descriptor lock_file(const std::filesystem::path& path, bool makes_it);

bool has_name(const Descriptor& file, const std::filesystem::path& path);

/// An exclusive lock on each of these folders. It locks a hidden file, since only a file's lock
/// reaches the other hosts of a network file system. Without support for locks it does not wait.
class FolderLocks {
 public:
  explicit FolderLocks(const std::vector<std::filesystem::path>& folders);
  FolderLocks(const FolderLocks&) = delete;
  FolderLocks& operator=(const FolderLocks&) = delete;
  ~FolderLocks() { end(); }

  void end();

 private:
  struct Lock {
    std::filesystem::path path;
    Descriptor held;
  };

  std::vector<Lock> locks_;
};

}  // namespace bwtlab::detail
