// eGap, by Egidi, Louza, Manzini and Telles, run as an outside program where it is on PATH. It is
// left to use as much memory as it likes. Both functions throw Unsupported for an input on which it
// would not give our files.
#pragma once

#include "baselines/merge_job.hpp"

namespace bwtlab::baselines {

Bwt merge_by_egap(const MergeJob& job);

/// Also writes the LCP array to `lcp`. The BWT stays in `scratch`.
Bwt build_by_egap(const Text& text, detail::OutputFile& lcp,
                  std::optional<std::uint64_t> longest_lcp, const std::filesystem::path& scratch,
                  const Options& options);

}  // namespace bwtlab::baselines
