#include "datasets/download.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cstdlib>
#include <future>

#include "datasets/store.hpp"
#include "support/folders.hpp"
#include "support/process.hpp"

namespace bwtlab::datasets {
namespace {

std::string_view mirror_folder() {
  const char* const mirror = std::getenv("BWTLAB_MIRROR");
  return mirror == nullptr ? "" : mirror;
}

std::vector<std::string> curl_of(const std::string& address) {
  return {"curl",
          "--silent",
          "--show-error",
          "--fail",
          "--location",
          "--globoff",
          "--connect-timeout",
          "15",
          "--speed-time",
          "120",
          "--url",
          address};
}

class Transfer {
 public:
  explicit Transfer(const std::string& address) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw_system_error(address, "download");
    from_curl_ = Descriptor(ends[0]);
    curl_ = std::async(std::launch::async, [this, address, end = ends[1]] {
      // It is closed last, so that the reader sees the end only when curl's status is known.
      const Descriptor to_reader(end);
      support::run_or_throw({.arguments = curl_of(address),
                             .log = scratch_ / "log",
                             .output = fmt::format("/proc/self/fd/{}", end),
                             .must_stop = [this] { return unwanted_.load(); }});
    });
  }
  Transfer(const Transfer&) = delete;
  Transfer& operator=(const Transfer&) = delete;
  ~Transfer() { unwanted_ = true; }

  std::size_t fill(std::span<std::uint8_t> out) {
    ssize_t got = 0;
    while ((got = ::read(from_curl_.get(), out.data(), out.size())) < 0) {
      if (errno != EINTR) throw_system_error("curl", "read from");
    }
    if (got == 0 && curl_.valid()) curl_.get();
    return got;
  }

 private:
  support::ScratchFolder scratch_;
  Descriptor from_curl_;
  std::atomic<bool> unwanted_ = false;
  // Last, since its destructor waits for the thread that uses the others.
  std::future<void> curl_;
};

}  // namespace

bool has_mirror() { return !mirror_folder().empty(); }

std::string mirrored(std::string_view address) {
  if (!has_mirror()) return std::string(address);
  const std::string_view folder = mirror_folder();
  return fmt::format("{}{}", folder.substr(0, folder.find_last_not_of('/') + 1),
                     address.substr(address.rfind('/')));
}

void download_file(const std::string& address, const std::filesystem::path& file) {
  try {
    support::run_or_throw(
        {.arguments = curl_of(address), .log = file.native() + ".log", .output = file});
  } catch (const Error& error) {
    throw DownloadError(fmt::format("cannot download {}: {}", address, error.what()));
  }
}

void download_packed(std::string_view address, const std::function<void(Stream)>& read) {
  const std::string actual = mirrored(address);
  // `read` is not wrapped in this: its failures, such as a full disk, are no download errors.
  const auto downloading = [&](const auto& work) {
    try {
      return work();
    } catch (const Error& error) {
      throw DownloadError(fmt::format("cannot download {}: {}", actual, error.what()));
    }
  };
  Transfer transfer(actual);
  Stream unpacked = downloading([&] {
    Stream packed("what came", [&](auto out) { return transfer.fill(out); });
    if (!is_compressed(packed)) throw Error("what came is not a packed file");
    return decompress(std::move(packed));
  });
  read(Stream(actual, [&](std::span<std::uint8_t> out) {
    const std::string_view bytes =
        downloading([&] { return unpacked.peek(); }).substr(0, out.size());
    std::copy(bytes.begin(), bytes.end(), out.begin());
    unpacked.skip(bytes.size());
    return bytes.size();
  }));
}

}  // namespace bwtlab::datasets
