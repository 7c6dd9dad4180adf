#pragma once

#include <cstdint>
#include <vector>

#include "bwtlab/core/detail/sources.hpp"
#include "bwtlab/core/strings.hpp"

namespace bwtlab::detail {

/// Crochemore et al.'s C and R1 (Lemmas 1 and 2): for some chosen symbols, how often each occurs
/// before each of k segments of a string Z. A query scans one segment.
class SegmentRanks {
 public:
  /// `symbols` are ascending, and are spoken of by their index. O(|Z|) time.
  SegmentRanks(Bytes z, std::vector<std::uint8_t> symbols, std::uint64_t k);

  static std::uint64_t bytes_for(std::uint64_t size, unsigned symbols, std::uint64_t k);

  /// C: for each symbol, how many bytes of Z are smaller.
  const std::vector<std::uint64_t>& smaller() const { return smaller_; }
  /// How often it occurs before `place`.
  std::uint64_t rank(unsigned symbol, std::uint64_t place) const;
  /// The place of the occurrence that has `rank` others before it.
  std::uint64_t select(unsigned symbol, std::uint64_t rank) const;

 private:
  Bytes z_;
  std::vector<std::uint8_t> symbols_;
  std::uint64_t length_;
  std::uint64_t segments_;
  Buffer<std::uint64_t> before_;
  std::vector<std::uint64_t> smaller_;
};

}  // namespace bwtlab::detail
