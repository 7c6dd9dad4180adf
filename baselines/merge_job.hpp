#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>

#include "bwtlab/core/options.hpp"
#include "bwtlab/core/strings.hpp"
#include "bwtlab/io/detail/output_file.hpp"

namespace bwtlab::baselines {

/// What an outside program is to merge. The BWT that it gives stays in `scratch`.
struct MergeJob {
  /// Verified, and with where each is stored.
  std::span<const Bwt> inputs;
  std::span<const std::filesystem::path> paths;
  Composition whole;
  /// Null where they are not wanted.
  detail::OutputFile* lcp;
  detail::OutputFile* documents;
  std::optional<std::uint64_t> longest_lcp;
  std::filesystem::path scratch;
  Options options;
};

}  // namespace bwtlab::baselines
