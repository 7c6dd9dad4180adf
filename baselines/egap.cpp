#include "baselines/egap.hpp"

#include <fmt/format.h>

#include "baselines/conversions.hpp"
#include "bwtlab/core/error.hpp"
#include "support/process.hpp"

namespace bwtlab::baselines {
namespace {

namespace fs = std::filesystem;

constexpr std::uint8_t kTerminator = 0;

// It needs a few values above the longest LCP for itself, and has no width above 4.
unsigned width_to_ask(std::uint64_t n, std::optional<std::uint64_t> longest_lcp,
                      const Options& options) {
  const unsigned width = std::max(std::min(4U, safe_lcp_width(n, longest_lcp, options)),
                                  detail::width_for(longest_lcp.value_or(n) + 4));
  if (width > 4) throw Unsupported("eGap's LCP values end at 2^32");
  return width;
}

Bwt run(std::vector<std::string> arguments, const Composition& whole, detail::OutputFile* lcp,
        std::optional<std::uint64_t> longest_lcp, const fs::path& scratch, const Options& options) {
  const std::uint64_t n = whole.size();
  const unsigned width = width_to_ask(
      n, longest_lcp,
      lcp != nullptr ? options : Options{.bytes = detail::width_for(longest_lcp.value_or(n))});
  // It looks for its helpers beside the path that it was called by.
  arguments.insert(arguments.begin(),
                   {fs::canonical(support::find_program("eGap").value_or("eGap")), "-o", "output",
                    "--lbytes", std::to_string(width)});
  if (lcp != nullptr) arguments.emplace_back("--lcp");
  run_in(scratch, arguments, options);
  if (lcp != nullptr) {
    copy_values(scratch / fmt::format("output.{}.lcp", width), width, 0, n,
                LcpWriter(*lcp, detail::resolve_width(options.bytes, n)));
  }
  return adopt_bwt(scratch / "output.bwt", 0, whole, replacing(kTerminator, whole));
}

}  // namespace

Bwt merge_by_egap(const MergeJob& job) {
  if (job.whole.counts[kTerminator] > 0) throw Unsupported("eGap takes byte 0 for the terminator");
  job.options.begin_phase("convert");
  std::vector<std::string> arguments = {"--bwt"};
  for (const Bwt& input : job.inputs) {
    const std::string& name = arguments.emplace_back(fmt::format("input-{}.bwt", arguments.size()));
    store_with_terminator(input, kTerminator, job.scratch / name);
  }
  // Only its external-memory mode writes this array.
  if (job.documents != nullptr)
    arguments.insert(arguments.end(), {"--em", "--cda", "--cbytes", "1"});
  Bwt merged = run(arguments, job.whole, job.lcp, job.longest_lcp, job.scratch, job.options);
  if (job.documents != nullptr) {
    job.documents->write(*translated_file(job.scratch / "output.1.cda", 0, merged.size(),
                                          [](std::span<std::uint8_t> bytes) {
                                            for (std::uint8_t& byte : bytes) byte += '0';
                                          }));
  }
  return merged;
}

Bwt build_by_egap(const Text& text, detail::OutputFile& lcp,
                  std::optional<std::uint64_t> longest_lcp, const fs::path& scratch,
                  const Options& options) {
  require_plain_lines(text, "eGap");
  options.begin_phase("convert");
  store_with_terminator(text, '\n', scratch / "input.txt");
  return run({"input.txt"}, text.composition(), &lcp, longest_lcp, scratch, options);
}

}  // namespace bwtlab::baselines
