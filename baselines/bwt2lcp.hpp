// Nicola Prezza's bwt2lcp and merge_bwt, run as outside programs where they are on PATH.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include "baselines/merge_job.hpp"
#include "bwtlab/core/options.hpp"
#include "bwtlab/core/strings.hpp"
#include "bwtlab/io/detail/output_file.hpp"

namespace bwtlab::baselines {

struct Bwt2lcpFiles {
  /// Where the BWT is stored. Unless that is a regular file, the program gets a copy.
  std::filesystem::path input;
  detail::OutputFile& output;
  std::filesystem::path scratch;
};

/// The program wraps values that do not fit. So unless `longest_lcp` is known, it is asked for a
/// safe width and the values are narrowed afterwards. Throws Unsupported unless the BWT is DNA.
void run_bwt2lcp(const Bwt& bwt, const Bwt2lcpFiles& files,
                 std::optional<std::uint64_t> longest_lcp, const Options& options);

/// Likewise, for two BWTs.
Bwt run_merge_bwt(const MergeJob& job);

}  // namespace bwtlab::baselines
