#pragma once

#include <cstdint>
#include <mutex>
#include <span>
#include <vector>

#include "lf_walks/lf_pieces.hpp"
#include "rank/any_rank.hpp"

namespace bwtlab::detail {

/// Takes many LF steps at once by skipping whole pieces. The first call walks all pieces to link
/// them. Thread-safe.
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

  /// Sets rows[i] to LF^(i * stride)(row). Returns how many were set, which is fewer than
  /// rows.size() if the walk reaches the string's start.
  std::size_t find(std::uint64_t row, std::uint64_t stride, std::span<std::uint64_t> rows);

 private:
  const AnyRank& rank_;
  LfPieces pieces_;
  std::once_flag linked_;
  // One for each sampled piece.
  std::vector<Link> links_;
};

}  // namespace bwtlab::detail
