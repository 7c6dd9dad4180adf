#include "baselines/bwt2lcp.hpp"

#include "baselines/conversions.hpp"
#include "bwtlab/core/error.hpp"
#include "bwtlab/transform/verify.hpp"
#include "support/process.hpp"

namespace bwtlab::baselines {
namespace {

namespace fs = std::filesystem;

constexpr std::uint8_t kTerminator = '#';

fs::path readable_input(const Bwt& bwt, const fs::path& stored, const fs::path& copy) {
  if (bwt.composition().terminator == kTerminator && stored != "-" && fs::is_regular_file(stored)) {
    return fs::canonical(stored);
  }
  store_with_terminator(bwt, kTerminator, copy);
  return fs::absolute(copy);
}

}  // namespace

void run_bwt2lcp(const Bwt& bwt, const Bwt2lcpFiles& files,
                 std::optional<std::uint64_t> longest_lcp, const Options& options) {
  require_symbols(bwt.composition(), "ACGNT", "bwt2lcp", "A, C, G, N and T");
  verify(bwt, options);
  const unsigned width = detail::resolve_width(options.bytes, bwt.size());
  const unsigned safe_width = safe_lcp_width(bwt.size(), longest_lcp, options);
  const bool direct = safe_width == width && !files.output.is_stream();
  const fs::path output = direct ? files.output.path_for_others() : files.scratch / "wide.lcp";

  options.begin_phase("program");
  const fs::path log = files.scratch / "log";
  support::run_or_throw(
      {.arguments = {"bwt2lcp", "-i", readable_input(bwt, files.input, files.scratch / "input.bwt"),
                     "-o", output, "-l", std::to_string(safe_width)},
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

Bwt run_merge_bwt(const MergeJob& job) {
  if (job.inputs.size() != 2) throw Unsupported("merge_bwt takes two BWTs");
  require_symbols(job.whole, "ACGNT", "merge_bwt", "A, C, G, N and T");
  const std::uint64_t n = job.whole.size();
  const unsigned width = job.lcp != nullptr ? safe_lcp_width(n, job.longest_lcp, job.options) : 0;
  job.options.begin_phase("convert");
  std::vector<std::string> arguments = {
      "merge_bwt",
      "-1",
      readable_input(job.inputs[0], job.paths[0], job.scratch / "first.bwt"),
      "-2",
      readable_input(job.inputs[1], job.paths[1], job.scratch / "second.bwt"),
      "-o",
      "output",
      "-l",
      std::to_string(width)};
  if (job.documents != nullptr) arguments.emplace_back("-d");
  run_in(job.scratch, arguments, job.options);
  if (job.lcp != nullptr) {
    copy_values(job.scratch / "output.lcp", width, 0, n,
                LcpWriter(*job.lcp, detail::resolve_width(job.options.bytes, n)));
  }
  if (job.documents != nullptr) {
    job.documents->write(
        *translated_file(job.scratch / "output.da", 0, n, [](std::span<std::uint8_t>) {}));
  }
  return adopt_bwt(job.scratch / "output.bwt", 0, job.whole, replacing(kTerminator, job.whole));
}

}  // namespace bwtlab::baselines
