#define ZLIB_CONST
#include <zlib.h>
#ifdef BWTLAB_HAS_ISAL
#include <isa-l/igzip_lib.h>
#endif

#include <array>
#include <new>

#include "bwtlab/core/byte_source.hpp"
#include "io/decoders.hpp"

namespace bwtlab::detail {
namespace {

class GzipDecoder : public Decoder {
 public:
  GzipDecoder() {
    constexpr int kGzipOnly = 16;
    if (inflateInit2(&state_, kGzipOnly + MAX_WBITS) != Z_OK) throw std::bad_alloc();
    header_.extra = extra_.data();
    header_.extra_max = extra_.size();
    inflateGetHeader(&state_, &header_);
  }
  ~GzipDecoder() override { inflateEnd(&state_); }

  Step decode(std::string_view packed, std::span<std::uint8_t> out) override {
    return noted(inflate_until(Z_NO_FLUSH, packed, out));
  }

  Sequel sequel() const override {
    if (as_chars(extra_) == "RAZF") return Sequel::razf_index;
    return as_chars(extra_).starts_with("BC") && has_data_ ? Sequel::bgzf_block : Sequel::unknown;
  }

 protected:
  bool has_header() const { return header_.done == 1; }

  Step inflate_until(int flush, std::string_view packed, std::span<std::uint8_t> out) {
    state_.next_in = as_bytes(packed).data();
    state_.avail_in = packed.size();
    state_.next_out = out.data();
    state_.avail_out = out.size();
    const int status = inflate(&state_, flush);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    const bool sound = status == Z_OK || status == Z_STREAM_END || status == Z_BUF_ERROR;
    return {packed.size() - state_.avail_in, out.size() - state_.avail_out, status == Z_STREAM_END,
            sound                   ? ""
            : state_.msg != nullptr ? state_.msg
                                    : "bad data"};
  }

  Step noted(Step step) {
    has_data_ |= step.given > 0;
    return step;
  }

 private:
  z_stream state_{};
  gz_header header_{};
  std::array<std::uint8_t, 4> extra_{};
  bool has_data_ = false;
};

#ifdef BWTLAB_HAS_ISAL
// zlib reads the header, and ISA-L the data and its checksum.
class FastGzipDecoder final : public GzipDecoder {
 public:
  FastGzipDecoder() {
    isal_inflate_init(&body_);
    body_.crc_flag = ISAL_GZIP_NO_HDR_VER;
  }

  Step decode(std::string_view packed, std::span<std::uint8_t> out) override {
    Step header{};
    if (!has_header()) header = inflate_until(Z_BLOCK, packed, out);
    if (!has_header()) return header;
    // ISA-L does not write to its input.
    body_.next_in = const_cast<std::uint8_t*>(as_bytes(packed).data()) + header.taken;
    body_.avail_in = packed.size() - header.taken;
    body_.next_out = out.data();
    body_.avail_out = out.size();
    const int status = isal_inflate(&body_);
    return noted({packed.size() - body_.avail_in, out.size() - body_.avail_out,
                  body_.block_state == ISAL_BLOCK_FINISH,
                  status == ISAL_DECOMP_OK            ? ""
                  : status == ISAL_INCORRECT_CHECKSUM ? "incorrect data check"
                                                      : "bad data"});
  }

 private:
  inflate_state body_;
};
#else
using FastGzipDecoder = GzipDecoder;
#endif

}  // namespace

std::unique_ptr<Decoder> new_gzip_decoder() { return std::make_unique<FastGzipDecoder>(); }

}  // namespace bwtlab::detail
