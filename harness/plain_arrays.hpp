// The whole arrays from which the right answers come.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "bwtlab/core/detail/sources.hpp"
#include "bwtlab/core/error.hpp"
#include "bwtlab/core/strings.hpp"

namespace bwtlab::harness {

using detail::Buffer;

/// Bytes in which a terminator can be told from a symbol that has the same byte.
class Symbols {
 public:
  static constexpr int kTerminator = -1;

  explicit Symbols(const Text& text)
      : Symbols(text,
                text.composition().strings == 1 ? std::optional(text.size() - 1) : std::nullopt) {}
  explicit Symbols(const Bwt& bwt) : Symbols(bwt, bwt.terminator_row()) {}

  int operator[](std::uint64_t at) const {
    const bool ends = only_terminator_ ? at == *only_terminator_ : bytes_[at] == terminator_;
    return ends ? kTerminator : bytes_[at];
  }
  std::uint64_t size() const { return bytes_.size(); }
  detail::Bytes bytes() const { return bytes_; }

 private:
  Symbols(const Strings& strings, std::optional<std::uint64_t> only_terminator)
      : bytes_(detail::load(strings.source())),
        terminator_(strings.composition().terminator),
        only_terminator_(only_terminator) {}

  Buffer<std::uint8_t> bytes_;
  std::uint8_t terminator_;
  std::optional<std::uint64_t> only_terminator_;
};

inline void require_transform(bool holds) {
  if (!holds) throw Error("the BWT that was built as a reference is not that of the input");
}

template <class Index>
Buffer<Index> last_to_first(const Symbols& bwt, std::uint64_t strings) {
  ByteCounts next{};
  for (std::uint64_t row = 0; row < bwt.size(); ++row) {
    if (bwt[row] != Symbols::kTerminator) ++next[bwt[row]];
  }
  std::uint64_t total = strings;
  for (std::uint64_t& first : next) total += std::exchange(first, total);
  require_transform(total == bwt.size());
  Buffer<Index> target(bwt.size());
  for (std::uint64_t row = 0; row < bwt.size(); ++row) {
    if (bwt[row] != Symbols::kTerminator) target[row] = next[bwt[row]]++;
  }
  return target;
}

/// LF is one-to-one and never leads to a terminator's row, so no row is met twice, and each entry
/// can be replaced by its suffix's position once it has been followed.
template <class Index>
Buffer<Index> suffix_array(const Symbols& text, const Symbols& bwt, std::uint64_t strings) {
  Buffer<Index> rows = last_to_first<Index>(bwt, strings);
  for (std::uint64_t end = 0, string = 0; end < text.size(); ++end) {
    if (text[end] != Symbols::kTerminator) continue;
    std::uint64_t row = string++;
    for (std::uint64_t position = end;; --position) {
      const int before = position == 0 ? Symbols::kTerminator : text[position - 1];
      require_transform(bwt[row] == before);
      row = std::exchange(rows[row], position);
      if (before == Symbols::kTerminator) break;
    }
  }
  return rows;
}

/// Fills `plcp` with each position's LCP value.
template <class Index>
void fill_plcp(const Symbols& text, const Buffer<Index>& suffixes, Buffer<Index>& plcp) {
  // First each suffix's predecessor, then in its place their common prefix. The smallest suffix is
  // a terminator, which matches nothing.
  for (std::uint64_t row = 0; row < text.size(); ++row)
    plcp[suffixes[row]] = suffixes[row > 0 ? row - 1 : 0];
  for (std::uint64_t position = 0, common = 0; position < text.size(); ++position) {
    const std::uint64_t other = plcp[position];
    while (text[position + common] != Symbols::kTerminator &&
           text[position + common] == text[other + common]) {
      ++common;
    }
    plcp[position] = common;
    common -= common > 0 ? 1 : 0;
  }
}

/// The depths of the inner nodes that a scan of the LCP array, in either direction, is within.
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
