#include <fmt/format.h>

#define ZLIB_CONST
#include <zlib.h>

#include <new>
#include <utility>

#include "bwtlab/core/error.hpp"
#include "bwtlab/io/detail/stream.hpp"

namespace bwtlab::detail {
namespace {

using namespace std::string_view_literals;

// The program that wrote a file starting with `head`, or nothing.
std::string_view compressor_of(std::string_view head) {
  if (head.starts_with("\x1F\x8B\x08")) return "gzip";
  if (head.starts_with("BZh") && head.size() >= 10 && head.substr(4, 6) == "1AY&SY") return "bzip2";
  if (head.starts_with("\3757zXZ\0"sv)) return "xz";
  if (head.starts_with("\x28\xB5\x2F\xFD")) return "zstd";
  return {};
}

class Gunzip {
 public:
  explicit Gunzip(Stream packed) : packed_(std::move(packed)) {
    constexpr int kGzipOnly = 16;
    if (inflateInit2(&state_, kGzipOnly + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  }
  Gunzip(const Gunzip&) = delete;
  Gunzip& operator=(const Gunzip&) = delete;
  ~Gunzip() { inflateEnd(&state_); }

  std::size_t fill(std::span<std::uint8_t> out) {
    state_.next_out = out.data();
    state_.avail_out = out.size();
    while (state_.avail_out == out.size()) {
      if (!in_member_ && !start_member()) break;
      const std::string_view input = packed_.peek();
      state_.next_in = reinterpret_cast<const std::uint8_t*>(input.data());
      state_.avail_in = input.size();
      const int status = inflate(&state_, Z_NO_FLUSH);
      packed_.skip(input.size() - state_.avail_in);
      if (status == Z_MEM_ERROR) throw std::bad_alloc();
      if (status == Z_BUF_ERROR) fail("it is cut short");
      if (status != Z_OK && status != Z_STREAM_END) fail(state_.msg ? state_.msg : "bad data");
      in_member_ = status != Z_STREAM_END;
    }
    return out.size() - state_.avail_out;
  }

 private:
  bool start_member() {
    // Archivers pad with zeros, which gzip itself ignores too.
    while (packed_.peek().starts_with('\0')) packed_.skip(1);
    inflateReset(&state_);
    return !packed_.peek().empty();
  }

  [[noreturn]] void fail(std::string_view why) const {
    throw FileError(fmt::format("{}: damaged gzip file: {}", packed_.name(), why));
  }

  Stream packed_;
  z_stream state_{};
  bool in_member_ = false;
};

}  // namespace

bool is_compressed(Stream& stream) { return !compressor_of(stream.peek()).empty(); }

Stream decompress(Stream stream) {
  const std::string_view compressor = compressor_of(stream.peek());
  if (compressor.empty()) return stream;
  std::string name = stream.name();
  if (compressor != "gzip") {
    throw FileError(
        fmt::format("{0}: compressed with {1}; pipe it in through `{1} -dc`, or use "
                    "--as text for the compressed bytes themselves",
                    name, compressor));
  }
  const auto gunzip = std::make_shared<Gunzip>(std::move(stream));
  return {std::move(name), [gunzip](std::span<std::uint8_t> out) { return gunzip->fill(out); }};
}

}  // namespace bwtlab::detail
