// Where a record's cache misses come from: the processor's counters, or cachegrind on a prefix.
#pragma once

#include <string>
#include <string_view>

#include "harness/experiment.hpp"
#include "harness/trial.hpp"

namespace bwtlab::harness {

struct MissSource {
  /// Never `automatic`.
  MissMode mode;
  /// Why the mode is `off`.
  std::string reason;
};

/// Throws Error if a source that was asked for by name cannot work on this machine.
MissSource choose_miss_source(MissMode wanted);

/// The `cache_misses` field of a record.
Json no_misses(std::string_view reason);
Json hardware_misses(const Json& count, std::uint64_t n);
Json simulate_misses(const Contender& contender, const Input& prefix, double timeout_seconds);

}  // namespace bwtlab::harness
