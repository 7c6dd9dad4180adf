#include "io/folder_locks.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <map>

namespace bwtlab::detail {

Descriptor lock_file(const std::filesystem::path& path, bool makes_it) {
  constexpr int kFlags = O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC;
  while (true) {
    Descriptor file(open(path.c_str(), O_RDWR | (makes_it ? O_CREAT : 0) | kFlags, 0666));
    // The file may belong to another user.
    if (!file) file = Descriptor(open(path.c_str(), O_RDONLY | kFlags));
    if (!file) return file;
    if (flock(file.get(), LOCK_EX) != 0) {
      if (errno == EINTR) continue;
      return file;
    }
    // The lock's previous holder may have removed or replaced the file.
    if (has_name(file, path)) return file;
  }
}

bool has_name(const Descriptor& file, const std::filesystem::path& path) {
  struct stat held {};
  struct stat named {};
  return fstat(file.get(), &held) == 0 && stat(path.c_str(), &named) == 0 &&
         held.st_ino == named.st_ino;
}

FolderLocks::FolderLocks(const std::vector<std::filesystem::path>& folders) {
  // Lock each folder once, in an order that all processes share, to avoid deadlock.
  std::map<std::pair<ino_t, dev_t>, std::filesystem::path> ordered;
  for (const std::filesystem::path& folder : folders) {
    struct stat status {};
    if (stat(folder.c_str(), &status) == 0)
      ordered[{status.st_ino, status.st_dev}] = folder / ".bwtlab-lock";
  }
  for (const auto& [identity, path] : ordered) {
    if (Descriptor held = lock_file(path, true)) locks_.push_back({path, std::move(held)});
  }
}

void FolderLocks::end() {
  for (const Lock& lock : locks_) unlink(lock.path.c_str());
  locks_.clear();
}

}  // namespace bwtlab::detail
