// Lets a signal handler remove unfinished outputs.
#pragma once

#include <cstddef>
#include <filesystem>

namespace bwtlab {

/// A file that the destructor or discard_unfinished() removes, if it still exists.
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

/// Marks a scope in which outputs are renamed to their final names, which must not stop halfway.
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
