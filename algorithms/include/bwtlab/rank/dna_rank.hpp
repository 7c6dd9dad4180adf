#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "bwtlab/core/options.hpp"
#include "bwtlab/core/strings.hpp"

namespace bwtlab {

namespace detail {
template <unsigned Symbols>
class DnaBlocks;
}

/// Prezza and Rosone's packed string, for a BWT of any `Symbols` distinct bytes or fewer. The ranks
/// of all symbols at a row come from one cache line. Queries may run on many threads at once.
template <unsigned Symbols>
class BasicDnaRank {
 public:
  /// Ranks in the order of symbols(); entries beyond it are 0.
  using Ranks = std::array<std::uint64_t, Symbols>;

  /// O(n) time. Throws Unsupported if the BWT has too many distinct symbols.
  explicit BasicDnaRank(const Bwt& bwt, const Options& options = {});

  std::uint64_t size() const;
  std::uint64_t size_in_bytes() const;
  /// The symbols that occur, in byte order.
  std::string symbols() const;

  /// The symbol at `row` < size(), or nothing for a terminator.
  std::optional<std::uint8_t> at(std::uint64_t row) const;
  /// How often each symbol occurs before `row` <= size().
  Ranks ranks(std::uint64_t row) const;
  /// ranks() of many rows, prefetching ahead. `out` has one entry for each row.
  void ranks(std::span<const std::uint64_t> rows, std::span<Ranks> out) const;
  /// Starts to load the cache line of `row`, so that a later query need not wait for it.
  void prefetch(std::uint64_t row) const;

 private:
  std::shared_ptr<const detail::DnaBlocks<Symbols>> blocks_;
};

/// For A, C, G and T: 128 symbols a cache line, 4 bits each.
using DnaRank = BasicDnaRank<4>;
/// For A, C, G, N and T: 117 symbols a cache line, 4.38 bits each.
using DnaNRank = BasicDnaRank<5>;

extern template class BasicDnaRank<4>;
extern template class BasicDnaRank<5>;

}  // namespace bwtlab
