// Helpers for computing reference answers.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "bwtlab/core/error.hpp"
#include "bwtlab/core/int_array.hpp"
#include "bwtlab/core/strings.hpp"

namespace bwtlab::harness {

/// Bytes in which a terminator can be told from a symbol that has the same byte.
class Symbols {
 public:
  static constexpr int kTerminator = -1;

  explicit Symbols(const Text& text)
      : Symbols(text,
                text.composition().strings == 1 ? std::optional(text.size() - 1) : std::nullopt) {}
  explicit Symbols(const Bwt& bwt) : Symbols(bwt, bwt.terminator_row()) {}

  int operator[](std::uint64_t at) const {
    const bool ends = only_terminator_ ? at == *only_terminator_ : bytes()[at] == terminator_;
    return ends ? kTerminator : bytes()[at];
  }
  std::uint64_t size() const { return bytes().size(); }
  Bytes bytes() const { return bytes_.bytes(); }

 private:
  Symbols(const Strings& strings, std::optional<std::uint64_t> only_terminator)
      : bytes_(strings.size(), 1),
        terminator_(strings.composition().terminator),
        only_terminator_(only_terminator) {
    strings.source().read(0, bytes_.bytes());
  }

  IntArray bytes_;
  std::uint8_t terminator_;
  std::optional<std::uint64_t> only_terminator_;
};

inline void require_transform(bool holds) {
  if (!holds) throw Error("the BWT that was built as a reference is not that of the input");
}

/// The string depths of the inner nodes that are open in a forward or backward scan of the LCP.
class OpenNodes {
 public:
  /// Returns how many nodes end before this value.
  std::uint64_t pass(std::uint64_t lcp) {
    std::uint64_t ended = 0;
    for (; !depths_.empty() && depths_.back() > lcp; ++ended) depths_.pop_back();
    if (depths_.empty() || depths_.back() < lcp) depths_.push_back(lcp);
    return ended;
  }
  std::uint64_t size() const { return depths_.size(); }

 private:
  std::vector<std::uint64_t> depths_;
};

}  // namespace bwtlab::harness
