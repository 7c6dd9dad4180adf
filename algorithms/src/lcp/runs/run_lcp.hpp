// Results computed by walk_levels. All accept an unverified BWT.
#pragma once

#include "bwtlab/core/byte_source.hpp"
#include "bwtlab/lcp/statistics.hpp"
#include "bwtlab/runs/per_run.hpp"
#include "bwtlab/runs/run_bwt.hpp"

namespace bwtlab::detail {

/// Writes the LCP array. Nothing is written until all values are known to fit the width.
void stream_lcp_of_runs(const RunBwt& bwt, ByteSink& out, const Options& options);

/// The memory of stream_lcp_of_runs beside the table.
std::uint64_t stream_lcp_of_runs_bytes(std::uint64_t n, std::uint64_t subruns,
                                       const Options& options);

std::vector<RunValue> lcp_per_run(const RunBwt& bwt, PerRun what, const Options& options);
std::uint64_t lcp_per_run_bytes(std::uint64_t subruns);

Statistics statistics_of_runs(const RunBwt& bwt, std::uint64_t most_of_repeat,
                              const Options& options);

}  // namespace bwtlab::detail
