#pragma once

#include <cstdint>
#include <vector>

#include "lcp/sweeps/level.hpp"

namespace bwtlab::detail {

/// The LCP values that sweeps find: for each row, the number of sweeps that found it joined. The
/// counters are in Gray code and stored as bit planes, so that a sweep flips bits in just one
/// plane.
class ShortValues {
 public:
  /// The values then fit in a byte.
  static constexpr unsigned kMostSweeps = 127;

  /// A row that no sweep finds joined has the value `least`, unless it is listed.
  ShortValues(std::uint64_t n, std::uint64_t least, std::vector<ListedValue> listed)
      : n_(n), least_(least), listed_(std::move(listed)) {}

  BitVector& plane_for_next_sweep();

  /// Writes all n values, and gives its own memory back as it goes.
  template <class Value>
  void move_to(Value* values, unsigned threads);

 private:
  std::uint64_t n_;
  std::uint64_t least_;
  std::vector<ListedValue> listed_;
  std::vector<BitVector> planes_;
  unsigned sweeps_ = 0;
};

}  // namespace bwtlab::detail
