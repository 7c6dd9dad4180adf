#include "baselines/bwt2lcp.hpp"

#include <algorithm>

#include "baselines/lcp_writer.hpp"
#include "bwtlab/core/detail/alphabet.hpp"
#include "bwtlab/core/error.hpp"
#include "bwtlab/transform/verify.hpp"
#include "support/process.hpp"

namespace bwtlab::baselines {
namespace {

namespace fs = std::filesystem;

constexpr std::uint8_t kTerminator = '#';

void require_dna(const Composition& composition) {
  for (unsigned byte = 0; byte < 256; ++byte) {
    const bool base = std::string_view("ACGNT").find(static_cast<char>(byte)) != std::string::npos;
    if (composition.counts[byte] > 0 && !base) {
      throw Unsupported("bwt2lcp takes only A, C, G, N and T, not " + detail::describe_byte(byte));
    }
  }
}

fs::path readable_input(const Bwt& bwt, const Bwt2lcpFiles& files) {
  const std::uint8_t terminator = bwt.composition().terminator;
  if (terminator == kTerminator && files.input != "-" && fs::is_regular_file(files.input)) {
    return fs::canonical(files.input);
  }
  detail::OutputFile copy(files.scratch / "input.bwt");
  detail::for_each_piece(bwt.source(), [&](std::uint64_t, std::span<std::uint8_t> piece) {
    std::replace(piece.begin(), piece.end(), terminator, kTerminator);
    copy.write(piece);
  });
  copy.commit();
  return files.scratch / "input.bwt";
}

void narrow(const fs::path& wide, unsigned wide_width, LcpWriter writer) {
  detail::for_each_piece(*detail::open_bytes(wide), [&](std::uint64_t, detail::Bytes piece) {
    for (std::size_t at = 0; at < piece.size(); at += wide_width) {
      std::uint64_t value = 0;
      std::memcpy(&value, &piece[at], wide_width);
      writer.add(value);
    }
  });
  writer.finish();
}

}  // namespace

void run_bwt2lcp(const Bwt& bwt, const Bwt2lcpFiles& files,
                 std::optional<std::uint64_t> longest_lcp, const Options& options) {
  require_dna(bwt.composition());
  verify(bwt, options);
  const unsigned width = detail::resolve_width(options.bytes, bwt.size());
  if (longest_lcp) detail::require_fit("LCP", *longest_lcp, width);
  const unsigned safe_width =
      std::max(width, detail::width_for(longest_lcp.value_or(bwt.size() - 1)));
  const bool direct = safe_width == width && !files.output.is_stream();
  const fs::path output = direct ? files.output.path_for_others() : files.scratch / "wide.lcp";

  options.begin_phase("program");
  const fs::path log = files.scratch / "log";
  support::run_or_throw({.arguments = {"bwt2lcp", "-i", readable_input(bwt, files), "-o", output,
                                       "-l", std::to_string(safe_width)},
                         .log = log});
  // It exits with 0 after most of its errors.
  std::error_code missing;
  if (fs::file_size(output, missing) != bwt.size() * safe_width) {
    throw Error("bwt2lcp left no whole LCP file: " + support::last_line(log));
  }
  if (direct) return;
  options.begin_phase("write");
  narrow(output, safe_width, LcpWriter(files.output, width));
}

}  // namespace bwtlab::baselines
