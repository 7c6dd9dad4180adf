#pragma once

#include <array>
#include <cstdint>

#include "bwtlab/core/byte_source.hpp"

namespace bwtlab::detail {

/// A cheap look at how repetitive an input is, in fixed memory. About one place in 512 is sampled,
/// by its content, so that every copy of a stretch is sampled at the same places. The distinct
/// windows there are counted by Flajolet and others' HyperLogLog.
class RepeatGauge {
 public:
  /// A BWT has about as many runs as its text has distinct windows of this size, or fewer.
  static constexpr std::size_t kShortWindow = 24;
  /// The same for the symbols of a dictionary of phrases.
  static constexpr std::size_t kLongWindow = 64;

  /// Windows that span two pieces are left out, so pieces should be long.
  void add(Bytes piece);

  /// The share of the windows that are not copies of others. A long input with no sample has very
  /// few distinct windows: its short ones count as all copies, and its long ones as none, since it
  /// may have no phrases either.
  double short_novelty() const { return samples_ == 0 ? 0 : novelty(short_); }
  double long_novelty() const { return samples_ == 0 ? 1 : novelty(long_); }

 private:
  static constexpr unsigned kRegisterBits = 11;
  using Registers = std::array<std::uint8_t, 1 << kRegisterBits>;

  static void note(const std::uint8_t* window, std::size_t size, Registers& registers);
  double novelty(const Registers& registers) const;

  std::uint64_t samples_ = 0;
  Registers short_{};
  Registers long_{};
};

}  // namespace bwtlab::detail
