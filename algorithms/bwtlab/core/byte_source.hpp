#pragma once

#include <cstdint>
#include <span>

namespace bwtlab {

/// Read-only bytes, wherever they are kept. Algorithms copy them piece by piece into their own
/// packed form, so an input on disk never has to be in memory as well.
class ByteSource {
 public:
  virtual ~ByteSource() = default;
  virtual std::uint64_t size() const = 0;
  /// Fills `out` from `offset`; the range lies within size(). Threads may call it at once.
  virtual void read(std::uint64_t offset, std::span<std::uint8_t> out) const = 0;
};

}  // namespace bwtlab
