#include "support/folders.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <array>
#include <cstdlib>

#include "bwtlab/core/error.hpp"
#include "support/process.hpp"

// A program that is linked with the installed harness says here where that is.
extern "C" [[gnu::weak]] const char* bwtlab_share_folder();

namespace bwtlab::support {
namespace {

namespace fs = std::filesystem;

fs::path from_environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

// Empty if the lock cannot be had. The system drops a lock when its holder dies.
Descriptor lock(const fs::path& folder, int how) {
  Descriptor opened(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC));
  if (opened && flock(opened.get(), how) == 0) return opened;
  const int cause = errno;
  opened = Descriptor();
  errno = cause;
  return opened;
}

// Locks may not reach other hosts that share the folder, so each host tidies only its own.
std::string scratch_prefix() {
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  return std::string("scratch-") + host.data() + "+";
}

}  // namespace

fs::path cache_folder() {
  if (const fs::path own = from_environment("BWTLAB_CACHE"); !own.empty()) return fs::absolute(own);
  if (const fs::path all = from_environment("XDG_CACHE_HOME"); all.is_absolute()) {
    return all / "bwtlab";
  }
  if (const fs::path home = from_environment("HOME"); !home.empty()) {
    return fs::absolute(home / ".cache/bwtlab");
  }
  throw Error("there is no folder for the cache: set HOME or BWTLAB_CACHE");
}

bool is_in_cache(const fs::path& path) {
  try {
    return (path / "").native().starts_with((cache_folder() / "").native());
  } catch (const Error&) {
    return false;
  }
}

fs::path share_folder() {
  if (bwtlab_share_folder != nullptr) return bwtlab_share_folder();
  return (own_program().parent_path() / BWTLAB_SHARE_FROM_BIN).lexically_normal();
}

fs::path make_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw_system_error(folder.native(), "create the folder", error.value());
  return folder;
}

fs::path private_folder(const fs::path& folder) {
  constexpr fs::perms kOthers = fs::perms::group_all | fs::perms::others_all;
  std::error_code error;
  if ((fs::status(make_folder(folder)).permissions() & kOthers) != fs::perms::none)
    fs::permissions(folder, kOthers, fs::perm_options::remove, error);
  if (error) throw_system_error(folder.native(), "close the folder to other users", error.value());
  return folder;
}

std::uint64_t bytes_below(const fs::path& folder) {
  std::uint64_t total = 0;
  std::error_code gone;
  for (fs::recursive_directory_iterator file(folder, gone), end; file != end;
       file.increment(gone)) {
    const std::uintmax_t size = file->is_symlink(gone) ? 0 : file->file_size(gone);
    if (!gone) total += size;
  }
  return total;
}

Descriptor claim_folder(const fs::path& folder) {
  Descriptor held = lock(make_folder(folder) / ".", LOCK_EX | LOCK_NB);
  // Some network file systems have no locks, and must do without.
  if (!held && errno == EWOULDBLOCK) {
    throw FileError(
        folder.native() +
        ": another bwtlab is writing its results there; wait for it, or give another -o");
  }
  return held;
}

ScratchFolder::ScratchFolder(const fs::path& parent) {
  // The parent stays locked until the new folder is, or another process would remove it as
  // abandoned.
  const Descriptor turn = lock(make_folder(parent) / ".", LOCK_EX);
  const std::string prefix = scratch_prefix();
  std::error_code ignored;
  for (const fs::path& other : fs::directory_iterator(parent, ignored)) {
    if (other.filename().native().starts_with(prefix) && lock(other, LOCK_EX | LOCK_NB)) {
      fs::remove_all(other, ignored);
    }
  }
  std::string name = fs::absolute(parent) / (prefix + "XXXXXX");
  if (mkdtemp(name.data()) == nullptr) throw_system_error(parent.native(), "write");
  path_ = name;
  in_use_ = lock(path_, LOCK_EX);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace bwtlab::support
