#pragma once

#include "bwtlab/bwtlab.hpp"
#include "plan/repeat_gauge.hpp"

namespace bwtlab::detail {

/// Chooses the method that builds a BWT, from the strings that it has been shown.
class Chooser {
 public:
  /// `config` must outlive it. Throws InvalidArgument for bad settings of the parse.
  explicit Chooser(const Config& config);

  void see(Bytes piece) {
    gauge_.add(piece);
    seen_ += piece.size();
  }
  /// Before the same strings are shown again.
  void forget() {
    gauge_ = {};
    seen_ = 0;
  }
  void rule_out_parsing() { may_parse_ = false; }

  /// Whether what it sees can matter.
  bool is_open() const;
  /// By the symbols that choose() was last given.
  std::uint64_t expected_runs() const { return share(gauge_.short_novelty() * chance_of_change_); }
  ParseSettings parse_settings() const;

  /// For the strings so far, which take `held_bytes`. Until the end, plain also means undecided.
  Method choose(const Composition& so_far, std::uint64_t held_bytes, bool at_end);

 private:
  std::uint64_t share(double part) const {
    return static_cast<std::uint64_t>(part * static_cast<double>(seen_));
  }
  bool batches_are_smaller(const Composition& so_far, std::uint64_t held_bytes) const;

  const Config& config_;
  RepeatGauge gauge_;
  std::uint64_t seen_ = 0;
  // That two symbols differ, at most.
  double chance_of_change_ = 1;
  bool may_parse_ = true;
};

}  // namespace bwtlab::detail
