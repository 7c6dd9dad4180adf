#include "bwtlab/io/unfinished.hpp"

#include <unistd.h>

#include <array>
#include <atomic>
#include <utility>

namespace bwtlab {
namespace {

// More slots than any command needs. The signal handler would merely miss further files.
std::array<std::atomic<const char*>, 16> unfinished_paths;
std::atomic<unsigned> renamings = 0;

}  // namespace

UnfinishedFile::UnfinishedFile(std::filesystem::path path) : path_(std::move(path)) {
  for (; slot_ < unfinished_paths.size(); ++slot_) {
    const char* vacant = nullptr;
    if (unfinished_paths[slot_].compare_exchange_strong(vacant, path_.c_str())) break;
  }
}

UnfinishedFile::~UnfinishedFile() {
  unlink(path_.c_str());
  if (slot_ < unfinished_paths.size()) unfinished_paths[slot_] = nullptr;
}

Renaming::Renaming() { ++renamings; }
Renaming::~Renaming() { --renamings; }

bool discard_unfinished() {
  if (renamings > 0) return false;
  for (const std::atomic<const char*>& slot : unfinished_paths) {
    if (const char* path = slot) unlink(path);
  }
  return true;
}

}  // namespace bwtlab
