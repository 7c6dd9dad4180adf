#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "bwtlab/core/strings.hpp"

namespace bwtlab {

namespace detail {
class SampledBytes;
}

/// Rank on a BWT of any bytes: a byte a row, and the ranks of all symbols at regular samples.
class SampledRank {
 public:
  explicit SampledRank(const Bwt& bwt);

  /// The number of distinct symbols, without the terminator.
  unsigned symbols() const;
  std::uint64_t size_in_bytes() const;
  /// Writes symbols() numbers for each row: how often each symbol occurs before it.
  void ranks(std::span<const std::uint64_t> rows, std::uint64_t* out) const;

 private:
  std::shared_ptr<const detail::SampledBytes> bytes_;
};

}  // namespace bwtlab
