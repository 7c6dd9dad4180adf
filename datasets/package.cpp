#include "datasets/package.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "datasets/archive.hpp"
#include "datasets/download.hpp"
#include "datasets/store.hpp"
#include "support/folders.hpp"
#include "support/process.hpp"

namespace bwtlab::datasets {
namespace {

namespace fs = std::filesystem;

struct PoolFile {
  std::string_view path;
  std::uint64_t bytes;
};

// Those of Debian 12, from which the catalogue's digests come.
constexpr std::array<PoolFile, 7> kPoolFiles = {{
    {"d/dict-gcide/dict-gcide_0.48.5+nmu2_all.deb", 14'800'692},
    {"g/gasic/gasic-examples_0.0.r19-8_all.deb", 7'298'744},
    {"m/mmseqs2/mmseqs2-examples_14-7e284+ds-1_all.deb", 9'570'216},
    {"n/ncbi-tools6/ncbi-rrna-data_6.1.20170106+dfsg1-10_all.deb", 46'310'976},
    {"r/ragout/ragout-examples_2.3-4_all.deb", 18'434'168},
    {"s/smalt/smalt-examples_0.7.6-12_all.deb", 71'871'348},
    {"w/wtdbg2/wtdbg2-examples_2.5-9_all.deb", 121'133'160},
}};

const PoolFile& pool_file(std::string_view package) {
  return *std::find_if(kPoolFiles.begin(), kPoolFiles.end(), [&](const PoolFile& one) {
    return one.path.find(fmt::format("/{}_", package)) != std::string_view::npos;
  });
}

support::Command apt_get(const std::vector<std::string>& arguments, const fs::path& folder) {
  // Short limits, so that a machine with no network finds that out in seconds.
  support::Command command{
      .arguments = {"apt-get", "-o", "Acquire::Retries=1", "-o", "Acquire::http::Timeout=15"},
      .folder = folder,
      .log = folder / "log"};
  command.arguments.insert(command.arguments.end(), arguments.begin(), arguments.end());
  return command;
}

void download_by_apt(const std::string& package, const fs::path& folder) {
  if (support::run(apt_get({"download", package}, folder)).ok()) return;
  // The system's package lists may be missing or stale, and only root can renew those.
  support::make_folder(folder / "lists/partial");
  const std::string lists = "-oDir::State::Lists=" + (folder / "lists").native();
  const std::string cache = "-oDir::Cache=" + (folder / "lists").native();
  support::run_or_throw(apt_get({lists, cache, "-oAPT::Update::Error-Mode=any", "update"}, folder));
  support::run_or_throw(apt_get({lists, cache, "download", package}, folder));
}

fs::path download(const PackageSource& source, const fs::path& folder) {
  if (!source.address.empty()) {
    download_file(source.address, folder / "package.deb");
    return folder / "package.deb";
  }
  try {
    download_by_apt(std::string(source.package), folder);
  } catch (const Error& error) {
    throw DownloadError(error.what());
  }
  for (const fs::path& file : fs::directory_iterator(folder)) {
    if (file.extension() == ".deb") return file;
  }
  throw DownloadError("apt-get left no file");
}

}  // namespace

std::uint64_t package_bytes(std::string_view package) { return pool_file(package).bytes; }

std::vector<PackageSource> sources_of(std::string_view package) {
  const std::string_view file = pool_file(package).path;
  const auto at = [&](std::string_view server) {
    return PackageSource{package,
                         mirrored(fmt::format("http://{}/debian/pool/main/{}", server, file))};
  };
  std::vector<PackageSource> sources;
  if (has_mirror()) sources.push_back(at(""));
  if (support::find_program("apt-get")) sources.push_back({package});
  // A release moves to archive.debian.org when its support ends.
  if (!has_mirror())
    sources.insert(sources.end(), {at("deb.debian.org"), at("archive.debian.org")});
  return sources;
}

fs::path unpack_package(const PackageSource& source, const fs::path& scratch) {
  const std::string origin = source.address.empty() ? "what apt-get gave" : source.address;
  const fs::path deb = download(source, scratch);
  try {
    // A .deb is an ar archive, with its files in a compressed tar archive.
    const std::vector<fs::path> data = unpack(deb, "data.tar", scratch);
    if (data.empty()) throw DownloadError("it holds no data.tar");
    unpack(data.front(), "usr/share/", scratch);
  } catch (const DownloadError& error) {
    throw DownloadError(fmt::format("{} is not a whole Debian package: {}", origin, error.what()));
  }
  return scratch / "usr/share";
}

}  // namespace bwtlab::datasets
