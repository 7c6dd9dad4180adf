#pragma once

#include <array>
#include <cstdint>

#include "bwtlab/core/strings.hpp"
#include "bwtlab/transform/cells.hpp"

namespace bwtlab::baselines {

/// A text or collection rewritten for a suffix sorter that knows only single texts.
///
/// One string stays as it is, without its terminator. In a collection each terminator becomes byte
/// 0 followed by the string's number, in digits from 1 to 255, so that ties break by position.
/// Suffixes that start inside a number are to be dropped.
class SortableText {
 public:
  explicit SortableText(const Text& text);

  /// What size() will be.
  static std::uint64_t size_for(const Text& text);

  const std::uint8_t* data() const { return bytes_.data(); }
  std::uint64_t size() const { return size_; }
  bool is_single() const { return digits_ == 0; }

  bool is_digit(std::uint64_t position) const {
    for (std::uint64_t back = 1; back <= digits_ && back <= position; ++back) {
      if (bytes_[position - back] == 0) return true;
    }
    return false;
  }
  bool is_terminator(std::uint64_t position) const {
    return is_single() ? position == size_ : bytes_[position] == 0;
  }
  /// The BWT byte of the suffix at `position`.
  std::uint8_t byte_before(std::uint64_t position) const {
    const bool starts_string = position == 0 || is_digit(position - 1);
    return starts_string ? terminator_ : original_[bytes_[position - 1]];
  }

 private:
  unsigned digits_;
  std::uint8_t terminator_;
  std::uint64_t size_;
  Buffer<std::uint8_t> bytes_;
  std::array<std::uint8_t, 256> original_{};
};

}  // namespace bwtlab::baselines
