#include "baselines/bwt2lcp.hpp"

#include <algorithm>

#include "baselines/conversions.hpp"
#include "bwtlab/core/error.hpp"
#include "bwtlab/transform/verify.hpp"
#include "support/process.hpp"

namespace bwtlab::baselines {
namespace {

namespace fs = std::filesystem;

constexpr std::uint8_t kTerminator = '#';

fs::path readable_input(const Bwt& bwt, const Bwt2lcpFiles& files) {
  const std::uint8_t terminator = bwt.composition().terminator;
  if (terminator == kTerminator && files.input != "-" && fs::is_regular_file(files.input)) {
    return fs::canonical(files.input);
  }
  detail::OutputFile copy(files.scratch / "input.bwt");
  write_with_terminator(bwt, kTerminator, copy);
  copy.commit();
  return files.scratch / "input.bwt";
}

}  // namespace

void run_bwt2lcp(const Bwt& bwt, const Bwt2lcpFiles& files,
                 std::optional<std::uint64_t> longest_lcp, const Options& options) {
  require_symbols(bwt.composition(), "ACGNT", "bwt2lcp", "A, C, G, N and T");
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
  copy_values(output, safe_width, 0, bwt.size(), LcpWriter(files.output, width));
}

}  // namespace bwtlab::baselines
