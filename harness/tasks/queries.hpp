// How tasks draw their queries, and the checksums of the answers.
#pragma once

#include <cstdint>

#include "harness/run/parameters.hpp"

namespace bwtlab::harness {

inline Parameter batched_parameter() {
  return {.name = "batched",
          .help = "1 lets queries overlap, and prefetches where it can; 0 asks one at a time",
          .default_value = 1,
          .choices = {0, 1}};
}

inline std::uint64_t scrambled(std::uint64_t value) {
  std::uint64_t bits = (value + 1) * 0x9E3779B97F4A7C15;
  bits = (bits ^ (bits >> 31)) * 0xD6E8FEB86659FD93;
  return bits ^ (bits >> 29);
}

/// The row, from 0 to n, of a query. A formula, so that no array of rows competes for the cache.
inline std::uint64_t query_row(std::uint64_t query, std::uint64_t n) {
  __extension__ using Wide = unsigned __int128;
  return (static_cast<Wide>(scrambled(query)) * (n + 1)) >> 64;
}

/// A checksum of answers that does not depend on their order. A query may have several.
struct Tally {
  std::uint64_t sum = 0;

  void add(std::uint64_t query, std::uint64_t answer) {
    sum += (2 * query + 1) * scrambled(answer);
  }
};

/// The checksum that verifies a tree's samples: the suffix array at 1,000 random rows.
template <class Position>
std::uint64_t sample_checksum(std::uint64_t n, Position&& position_of) {
  Tally tally;
  for (std::uint64_t query = 0; query < 1000; ++query)
    tally.add(query, position_of(query_row(query, n - 1)));
  return tally.sum;
}

}  // namespace bwtlab::harness
