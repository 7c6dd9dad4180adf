// Where a record's cache misses come from: the processor's counters, or cachegrind on a prefix.
#pragma once

#include <string>
#include <string_view>

#include "harness/measure/trial.hpp"

namespace bwtlab::harness {

enum class MissMode { automatic, hardware, simulated, off };

inline const std::vector<std::string> kMissModes = {"auto", "hardware", "simulated", "off"};

/// Throws InvalidArgument.
MissMode parse_miss_mode(std::string_view name);

struct MissSource {
  /// Never `automatic`.
  MissMode mode;
  /// Why the mode is `off`, or `simulated` if that was not asked for.
  std::string reason;
};

/// Throws Error if a source that was asked for by name cannot work on this machine.
MissSource choose_miss_source(MissMode wanted);

/// Of a case on n symbols, from a prefix of at most `most`. There is a value only if that prefix
/// can stand for the case: it is the whole input, or half of it gives nearly the same figure.
CacheMisses simulate_misses(const Variant& variant, std::uint64_t n, std::uint64_t most,
                            const std::function<Input(std::uint64_t)>& prefix_of,
                            double timeout_seconds);

}  // namespace bwtlab::harness
