#pragma once

#include <cstdint>

namespace bwtlab {

/// The rows [begin, end). The position of an empty interval is meaningless, unless documented.
struct Interval {
  std::uint64_t begin;
  std::uint64_t end;

  std::uint64_t size() const { return end - begin; }
  bool empty() const { return begin == end; }
  bool operator==(const Interval&) const = default;
};

}  // namespace bwtlab
