#pragma once

#include <cstdint>

namespace bwtlab {

/// The rows from `begin` to before `end`. Where an empty one lies means nothing, unless that is
/// said.
struct Interval {
  std::uint64_t begin;
  std::uint64_t end;

  std::uint64_t size() const { return end - begin; }
  bool empty() const { return begin == end; }
  bool operator==(const Interval&) const = default;
};

}  // namespace bwtlab
