#include "datasets/package.hpp"

#include <fmt/format.h>

#include "datasets/store.hpp"
#include "support/folders.hpp"
#include "support/process.hpp"

namespace bwtlab::datasets {
namespace {

namespace fs = std::filesystem;

support::Command apt_get(const std::vector<std::string>& arguments, const fs::path& folder) {
  // Short limits, so that a machine with no network finds that out in seconds.
  support::Command command{
      .arguments = {"apt-get", "-o", "Acquire::Retries=1", "-o", "Acquire::http::Timeout=15"},
      .folder = folder,
      .log = folder / "log"};
  command.arguments.insert(command.arguments.end(), arguments.begin(), arguments.end());
  return command;
}

void download(const std::string& package, const fs::path& folder) {
  if (support::run(apt_get({"download", package}, folder)).ok()) return;
  // The system's package lists may be missing or stale, and only root can renew those.
  support::make_folder(folder / "lists/partial");
  const std::string lists = "-oDir::State::Lists=" + (folder / "lists").native();
  const std::string cache = "-oDir::Cache=" + (folder / "lists").native();
  support::run_or_throw(apt_get({lists, cache, "-oAPT::Update::Error-Mode=any", "update"}, folder));
  support::run_or_throw(apt_get({lists, cache, "download", package}, folder));
}

}  // namespace

fs::path unpack_package(std::string_view package, const fs::path& scratch) {
  try {
    download(std::string(package), scratch);
    for (const fs::path& file : fs::directory_iterator(scratch)) {
      if (file.extension() != ".deb") continue;
      support::run_or_throw(
          {.arguments = {"dpkg-deb", "-x", file, scratch / "root"}, .log = scratch / "log"});
      return scratch / "root/usr/share";
    }
    throw Error("apt-get left no file");
  } catch (const Error& error) {
    throw DownloadError(fmt::format("cannot download the Debian package {} (no network?): {}",
                                    package, error.what()));
  }
}

}  // namespace bwtlab::datasets
