#include "baselines/sdsl.hpp"

#include <fmt/format.h>

#include <sdsl/construct_lcp.hpp>
#include <sdsl/int_vector_buffer.hpp>

#include "baselines/lcp_writer.hpp"
#include "bwtlab/core/error.hpp"
#include "bwtlab/transform/verify.hpp"

namespace bwtlab::baselines {
namespace {

constexpr std::uint64_t kBellerLeastSize = 1;

void require_supported(SdslLcp routine, const Bwt& bwt) {
  if (bwt.composition().strings > 1) {
    throw Unsupported("sdsl-lite takes one text: it would let a collection's terminators match");
  }
  if (bwt.composition().counts[0] > 0) throw Unsupported("sdsl-lite refuses byte 0 in a text");
  if (routine == SdslLcp::beller && bwt.size() < kBellerLeastSize) {
    throw Unsupported(
        fmt::format("this sdsl-lite routine hangs or errs on some inputs of fewer than {} symbols",
                    kBellerLeastSize));
  }
}

// An int_vector<8> file: its length in bits, then whole words. The terminator is byte 0.
void store_bwt(const Bwt& bwt, const std::filesystem::path& path) {
  detail::OutputFile file(path);
  const std::uint64_t bits = 8 * bwt.size();
  file.write({reinterpret_cast<const std::uint8_t*>(&bits), sizeof bits});
  detail::for_each_piece(bwt.source(), [&](std::uint64_t, std::span<std::uint8_t> piece) {
    std::replace(piece.begin(), piece.end(), bwt.composition().terminator, std::uint8_t{0});
    file.write(piece);
  });
  file.write(std::string(-bwt.size() % 8, '\0'));
  file.commit();
}

}  // namespace

void sdsl_lcp(SdslLcp routine, const Bwt& bwt, detail::OutputFile& output,
              const std::filesystem::path& scratch, const Options& options) {
  require_supported(routine, bwt);
  verify(bwt, options);
  options.begin_phase("convert");
  sdsl::cache_config files(false, scratch, "bwtlab");
  store_bwt(bwt, sdsl::cache_file_name(sdsl::conf::KEY_BWT, files));

  options.begin_phase("traverse");
  if (routine == SdslLcp::beller) {
    sdsl::construct_lcp_bwt_based(files);
  } else {
    sdsl::construct_lcp_bwt_based2(files);
  }

  options.begin_phase("write");
  sdsl::int_vector_buffer<> lcp(sdsl::cache_file_name(sdsl::conf::KEY_LCP, files));
  if (lcp.size() != bwt.size()) throw Error("sdsl-lite left no whole LCP file; is the disk full?");
  LcpWriter writer(output, detail::resolve_width(options.bytes, bwt.size()));
  for (std::uint64_t row = 0; row < bwt.size(); ++row) writer.add(lcp[row]);
  writer.finish();
}

}  // namespace bwtlab::baselines
