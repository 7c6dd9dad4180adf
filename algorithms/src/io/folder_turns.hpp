#pragma once

#include <filesystem>
#include <vector>

#include "bwtlab/io/file.hpp"

namespace bwtlab::detail {

/// Waits for the lock of the file that has this name. Empty if that cannot be opened.
Descriptor lock_file(const std::filesystem::path& path, bool makes_it);

bool has_name(const Descriptor& file, const std::filesystem::path& path);

/// Waits until no other has a turn in any of these folders. The lock is a hidden file and not the
/// folder itself, since only a file's lock reaches the other hosts of a network file system. Where
/// there are no locks it does not wait.
class FolderTurns {
 public:
  explicit FolderTurns(const std::vector<std::filesystem::path>& folders);
  FolderTurns(const FolderTurns&) = delete;
  FolderTurns& operator=(const FolderTurns&) = delete;
  ~FolderTurns() { end(); }

  void end();

 private:
  struct Lock {
    std::filesystem::path path;
    Descriptor held;
  };

  std::vector<Lock> locks_;
};

}  // namespace bwtlab::detail
