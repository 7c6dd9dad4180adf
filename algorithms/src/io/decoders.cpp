#include "io/decoders.hpp"

#include <bzlib.h>
#include <lzma.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <new>

#include "bwtlab/core/sources.hpp"

namespace bwtlab::detail {
namespace {

// A decoder may use at most 2^31 bytes, which is what `zstd --long=31` needs.
constexpr int kWindowLog = 31;
constexpr const char* kWindowTooLarge = "it needs more than 2 GiB to decompress";

class Bzip2Decoder final : public Decoder {
 public:
  Bzip2Decoder() {
    if (BZ2_bzDecompressInit(&state_, 0, 0) != BZ_OK) throw std::bad_alloc();
  }
  ~Bzip2Decoder() override { BZ2_bzDecompressEnd(&state_); }

  Step decode(std::string_view packed, std::span<std::uint8_t> out) override {
    // bzip2 does not write to its input.
    state_.next_in = const_cast<char*>(packed.data());
    state_.avail_in = packed.size();
    state_.next_out = reinterpret_cast<char*>(out.data());
    state_.avail_out = out.size();
    const int status = BZ2_bzDecompress(&state_);
    if (status == BZ_MEM_ERROR) throw std::bad_alloc();
    return {packed.size() - state_.avail_in, out.size() - state_.avail_out, status == BZ_STREAM_END,
            status < 0 ? "bad data" : ""};
  }

 private:
  bz_stream state_{};
};

class XzDecoder final : public Decoder {
 public:
  XzDecoder() {
    if (lzma_stream_decoder(&state_, std::uint64_t{1} << kWindowLog, 0) != LZMA_OK)
      throw std::bad_alloc();
  }
  ~XzDecoder() override { lzma_end(&state_); }

  Step decode(std::string_view packed, std::span<std::uint8_t> out) override {
    state_.next_in = as_bytes(packed).data();
    state_.avail_in = packed.size();
    state_.next_out = out.data();
    state_.avail_out = out.size();
    const lzma_ret status = lzma_code(&state_, LZMA_RUN);
    if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
    const bool sound = status == LZMA_OK || status == LZMA_STREAM_END || status == LZMA_BUF_ERROR;
    return {packed.size() - state_.avail_in, out.size() - state_.avail_out,
            status == LZMA_STREAM_END,
            sound                           ? ""
            : status == LZMA_MEMLIMIT_ERROR ? kWindowTooLarge
                                            : "bad data"};
  }

 private:
  lzma_stream state_{};
};

class ZstdDecoder final : public Decoder {
 public:
  ZstdDecoder() : state_(ZSTD_createDCtx(), ZSTD_freeDCtx) {
    if (!state_) throw std::bad_alloc();
    ZSTD_DCtx_setParameter(state_.get(), ZSTD_d_windowLogMax, kWindowLog);
  }

  Step decode(std::string_view packed, std::span<std::uint8_t> out) override {
    ZSTD_inBuffer from{packed.data(), packed.size(), 0};
    ZSTD_outBuffer to{out.data(), out.size(), 0};
    const std::size_t status = ZSTD_decompressStream(state_.get(), &to, &from);
    const ZSTD_ErrorCode error = ZSTD_getErrorCode(status);
    if (error == ZSTD_error_memory_allocation) throw std::bad_alloc();
    if (error == ZSTD_error_frameParameter_windowTooLarge) return {0, 0, false, kWindowTooLarge};
    return {from.pos, to.pos, status == 0,
            error == ZSTD_error_no_error ? "" : ZSTD_getErrorName(status)};
  }

 private:
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> state_;
};

template <class Kind>
std::unique_ptr<Decoder> new_decoder() {
  return std::make_unique<Kind>();
}

}  // namespace

const Compression* compression_of(std::string_view head) {
  using namespace std::string_view_literals;
  static constexpr Compression kGzip{"gzip", new_gzip_decoder};
  static constexpr Compression kBzip2{"bzip2", new_decoder<Bzip2Decoder>};
  static constexpr Compression kXz{"xz", new_decoder<XzDecoder>};
  static constexpr Compression kZstd{"zstd", new_decoder<ZstdDecoder>};
  if (head.starts_with("\x1F\x8B\x08")) return &kGzip;
  // The header is followed by the magic of a block, or of the stream's end if there is no data.
  const std::string_view block = head.substr(std::min<std::size_t>(4, head.size()), 6);
  if (head.starts_with("BZh") && (block == "1AY&SY" || block == "\x17rE8P\x90")) return &kBzip2;
  if (head.starts_with("\3757zXZ\0"sv)) return &kXz;
  // Some writers, such as pzstd, start with a frame that is to be skipped.
  const bool skippable =
      head.size() >= 8 && (head[0] & 0xF0) == 0x50 && head.substr(1, 3) == "\x2A\x4D\x18";
  if (skippable || head.starts_with("\x28\xB5\x2F\xFD")) return &kZstd;
  return nullptr;
}

}  // namespace bwtlab::detail
