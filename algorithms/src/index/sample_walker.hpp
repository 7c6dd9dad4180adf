#pragma once

#include <bit>
#include <cstdint>

#include "index/samples.hpp"
#include "rank/rank_support.hpp"

namespace bwtlab::detail {

/// Tests divisibility without dividing. Multiplying by the divisor's inverse modulo 2^64 maps its
/// multiples to their quotients, and so all other values to larger numbers.
class ExactDivider {
 public:
  explicit ExactDivider(std::uint64_t divisor) : twos_(std::countr_zero(divisor)) {
    // Each round of Newton's method doubles the bits that are right.
    for (int round = 0; round < 6; ++round) inverse_ *= 2 - (divisor >> twos_) * inverse_;
  }
  std::uint64_t quotient_or_huge(std::uint64_t value) const {
    return std::rotr(value * inverse_, twos_);
  }

 private:
  int twos_;
  std::uint64_t inverse_ = 1;
};

/// A PieceWalker that fills Samples. A row's number is its position.
struct SampleWalker {
  SampleWalker(const std::uint64_t* of_pieces, Samples& filled)
      : positions(of_pieces), samples(filled), divider(filled.spacing), count(filled.rows.size()) {}

  const std::uint64_t* positions;
  Samples& samples;
  ExactDivider divider;
  std::uint64_t count;

  std::uint64_t start(std::uint64_t piece) const { return positions[piece]; }
  static void prefetch(std::uint64_t, std::uint64_t) {}
  [[gnu::always_inline]] std::uint64_t visit(std::uint64_t row, std::uint64_t position,
                                             LfStep step) const {
    const std::uint64_t sample = divider.quotient_or_huge(position);
    if (sample < count) [[unlikely]]
      samples.rows.fill<true>(sample, row);
    if (step.code == LfStep::kTerminator) [[unlikely]]
      samples.start_rows.fill<true>(samples.record_of(position), row);
    return position - 1;
  }
  static void finish(std::uint64_t, std::uint64_t, std::uint64_t, std::uint64_t) {}
};

}  // namespace bwtlab::detail
