#pragma once

#include <cstdint>
#include <mutex>
#include <span>
#include <vector>

#include "lf_walks/lf_pieces.hpp"
#include "rank/any_rank.hpp"

namespace bwtlab::detail {

/// Takes many LF steps at once, along the pieces. The first call walks all of them, to see where
/// they lead. Threads may share it.
class Shortcuts {
 public:
  struct Link {
    std::uint64_t rows;
    std::uint64_t next;
  };

  explicit Shortcuts(const AnyRank& rank) : rank_(rank), pieces_(alphabet_of(rank)) {}

  static std::uint64_t bytes_for(std::uint64_t n) {
    return (n >> LfPieces::kUsualShift) * sizeof(Link);
  }

  std::uint64_t rows() const { return pieces_.rows(); }

  /// Fills `rows` with those that 0, `stride`, twice `stride` and so on steps lead to from `row`.
  /// Returns how many it found, which are fewer near the string's start.
  std::size_t find(std::uint64_t row, std::uint64_t stride, std::span<std::uint64_t> rows);

 private:
  const AnyRank& rank_;
  LfPieces pieces_;
  std::once_flag linked_;
  // Of the sampled pieces.
  std::vector<Link> links_;
};

}  // namespace bwtlab::detail
