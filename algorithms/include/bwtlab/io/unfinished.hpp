// What a signal handler must know of the outputs that are under way.
#pragma once

#include <cstddef>
#include <filesystem>

namespace bwtlab {

/// A file that is removed with this object, or by discard_unfinished(), unless it has gone by then.
class UnfinishedFile {
 public:
  explicit UnfinishedFile(std::filesystem::path path);
  UnfinishedFile(const UnfinishedFile&) = delete;
  UnfinishedFile& operator=(const UnfinishedFile&) = delete;
  ~UnfinishedFile();

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
  std::size_t slot_ = 0;
};

/// While one lives, outputs are taking their names, which must not stop half way.
class Renaming {
 public:
  Renaming();
  Renaming(const Renaming&) = delete;
  Renaming& operator=(const Renaming&) = delete;
  ~Renaming();
};

/// Safe in a signal handler. During a Renaming it does nothing, and returns false.
bool discard_unfinished();

}  // namespace bwtlab
