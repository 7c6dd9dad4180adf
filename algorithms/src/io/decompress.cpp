#include <fmt/format.h>

#include <utility>

#include "bwtlab/core/error.hpp"
#include "bwtlab/io/stream.hpp"
#include "io/decoders.hpp"

namespace bwtlab {

namespace {

class Unpacker {
  using Sequel = detail::Decoder::Sequel;

 public:
  Unpacker(Stream packed, const detail::Compression& compression)
      : packed_(std::move(packed)),
        compression_(&compression),
        member_(compression.make_decoder()) {}

  const Stream& packed() const { return packed_; }

  std::size_t fill(std::span<std::uint8_t> out) {
    while (member_) {
      const auto [taken, given, ended, fault] = member_->decode(packed_.peek(), out);
      packed_.skip(taken);
      if (!fault.empty()) fail(fault);
      if (given > 0 && !first_byte_) first_byte_ = out[0];
      if (ended) {
        start_member(member_->sequel());
      } else if (taken == 0 && given == 0) {
        fail("it is cut short");
      }
      if (given > 0) return given;
    }
    return 0;
  }

 private:
  // Leaves member_ null at the end of the file.
  void start_member(Sequel promised) {
    member_.reset();
    if (promised == Sequel::razf_index) skip_razf_index();
    // Archivers pad with zeros, which gzip and xz themselves ignore too.
    bool padded = false;
    for (; packed_.peek().starts_with('\0'); padded = true) packed_.skip(1);
    const std::string_view head = head_of_next();
    if (const detail::Compression* next = detail::compression_of(head)) {
      compression_ = next;
      member_ = next->make_decoder();
    } else if (!head.empty()) {
      fail(
          "what follows its compressed data is not compressed, or is broken; if files were "
          "joined with `cat`, name each of them");
    } else if (promised == Sequel::bgzf_block && (padded || first_byte_ != '@')) {
      // bcl2fastq omits the last block. FASTQ is exempt, as its parser detects a truncated record.
      fail("it is cut short, as it lacks BGZF's empty last block");
    }
  }

  std::string_view head_of_next() {
    constexpr std::size_t kLongestMagic = 10;
    return packed_.peek().size() < kLongestMagic ? packed_.peek_more() : packed_.peek();
  }

  // The number of blocks, an offset for every 2^17 of them and for each, and the two sizes.
  void skip_razf_index() {
    std::uint64_t blocks = 0;
    for (const unsigned char byte : head_of_next().substr(0, 4)) blocks = blocks << 8 | byte;
    for (std::uint64_t left = 4 + 8 * ((blocks >> 17) + 1) + 4 * blocks + 16; left > 0;) {
      const std::size_t count = std::min<std::uint64_t>(left, packed_.peek().size());
      if (count == 0) fail("it is cut short within RAZF's index");
      packed_.skip(count);
      left -= count;
    }
  }

  [[noreturn]] void fail(std::string_view why) const {
    packed_.fail(fmt::format("damaged {} file: {}", compression_->name, why));
  }

  Stream packed_;
  const detail::Compression* compression_;
  std::unique_ptr<detail::Decoder> member_;
  std::optional<char> first_byte_;
};

}  // namespace

bool is_compressed(Stream& stream) { return detail::compression_of(stream.peek()) != nullptr; }

Stream decompress(Stream stream) {
  // Some web servers compress files that are already compressed.
  constexpr int kMostLayers = 4;
  for (int layers = 0;
       const detail::Compression* compression = detail::compression_of(stream.peek()); ++layers) {
    if (layers == kMostLayers)
      stream.fail(fmt::format("compressed more often than the limit of {}", kMostLayers));
    const auto unpacker = std::make_shared<Unpacker>(std::move(stream), *compression);
    stream = {unpacker->packed().name(), std::bind_front(&Unpacker::fill, unpacker)};
  }
  return stream;
}

}  // namespace bwtlab
