#include <fmt/format.h>

#include <utility>

#include "bwtlab/core/error.hpp"
#include "bwtlab/io/detail/decoders.hpp"
#include "bwtlab/io/detail/stream.hpp"

namespace bwtlab::detail {

namespace {

class Unpacker {
 public:
  Unpacker(Stream packed, const Compression& compression)
      : packed_(std::move(packed)), compression_(compression) {}

  std::size_t fill(std::span<std::uint8_t> out) {
    while (member_ || start_member()) {
      const auto [taken, given, ended, fault] = member_->decode(packed_.peek(), out);
      packed_.skip(taken);
      if (!fault.empty()) fail(fault);
      if (ended) {
        needs_sequel_ = member_->needs_sequel();
        member_.reset();
      } else if (taken == 0 && given == 0) {
        fail("it is cut short");
      }
      if (given > 0) return given;
    }
    if (needs_sequel_) fail("it is cut short, as it lacks bgzip's last block");
    return 0;
  }

 private:
  bool start_member() {
    // Archivers pad with zeros, which gzip and xz themselves ignore too.
    while (packed_.peek().starts_with('\0')) packed_.skip(1);
    if (!packed_.peek().empty()) member_ = compression_.make_decoder();
    return member_ != nullptr;
  }

  [[noreturn]] void fail(std::string_view why) const {
    throw FileError(fmt::format("{}: damaged {} file: {}", packed_.name(), compression_.name, why));
  }

  Stream packed_;
  const Compression& compression_;
  std::unique_ptr<Decoder> member_;
  bool needs_sequel_ = false;
};

}  // namespace

bool is_compressed(Stream& stream) { return compression_of(stream.peek()) != nullptr; }

Stream decompress(Stream stream) {
  // Some web servers pack what is packed already.
  constexpr int kMostLayers = 4;
  for (int layers = 0; const Compression* compression = compression_of(stream.peek()); ++layers) {
    std::string name = stream.name();
    if (layers == kMostLayers)
      throw FileError(fmt::format("{}: packed more often than the limit of {}", name, kMostLayers));
    const auto unpacker = std::make_shared<Unpacker>(std::move(stream), *compression);
    stream = {std::move(name),
              [unpacker](std::span<std::uint8_t> out) { return unpacker->fill(out); }};
  }
  return stream;
}

}  // namespace bwtlab::detail
