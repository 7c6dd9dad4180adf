#pragma once

#include <cstdint>
#include <functional>

#include "bwtlab/core/detail/not_a_bwt.hpp"
#include "lcp/prezza_rosone/paper_traversal.hpp"

namespace bwtlab::detail {

struct PaperStep {
  /// Where LF leads, unless the row's suffix is a whole string.
  std::uint64_t row;
  bool starts_string;
  /// Whether the row's symbol is a terminator, or differs from that of the row before.
  bool irreducible;
};

/// A BWT in the structure that Prezza and Rosone's paper has for its alphabet, for algorithms that
/// go over it many times, a row at a time.
class PaperBwt {
 public:
  /// Both throw InvalidInput if it is no BWT. A matrix must outlive it.
  PaperBwt(const Bwt& bwt, Traversal traversal, const Options& options);
  PaperBwt(const WaveletMatrix& bwt, Traversal traversal, const Options& options);
  PaperBwt(const PaperBwt&) = delete;
  PaperBwt& operator=(const PaperBwt&) = delete;

  std::uint64_t size() const { return size_; }
  std::uint64_t strings() const { return strings_; }
  PaperStep step(std::uint64_t row) const { return step_(row); }

  void traverse(Findings findings, const Options& options) const {
    traverse_built(rank_, containers_, findings, options);
  }

  /// Calls `visit(position, row, step(row))` for all positions, from the last to the first.
  template <class Visit>
  void walk_backward(const Options& options, Visit&& visit) const {
    options.begin_phase("walk");
    std::uint64_t string = strings_;
    PaperStep last{.starts_string = true};
    for (std::uint64_t position = size_; position-- > 0;) {
      if (last.starts_string && string == 0) throw_not_a_bwt();
      const std::uint64_t row = last.starts_string ? --string : last.row;
      last = step(row);
      visit(position, row, last);
      if (position % (1 << 18) == 0) options.report_progress(size_ - position, size_);
    }
  }

 private:
  template <class Rank>
  void use(const Rank& rank);

  std::uint64_t size_;
  std::uint64_t strings_;
  Containers containers_;
  std::variant<std::monostate, DnaBlocks<4>, DnaBlocks<5>, WaveletLevels> built_;
  PaperRank rank_;
  std::function<PaperStep(std::uint64_t)> step_;
};

}  // namespace bwtlab::detail
