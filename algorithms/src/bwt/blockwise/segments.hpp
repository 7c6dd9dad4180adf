#pragma once

#include <cstdint>
#include <vector>

#include "bwt/blockwise/block.hpp"

namespace bwtlab::detail {

/// Deals the strings of a collection out to the blocks. Files are often sorted by kinship, and kin
/// in one block tie for as long as they agree. So each block takes its strings from all over.
class Segments {
 public:
  /// If a string is too long for a block of `capacity`, the whole text is one segment.
  Segments(const Text& text, std::uint64_t capacity);

  static std::uint64_t bytes_for(const Composition& composition);

  /// The last segment counts as old from the start.
  std::uint64_t last_start() const { return starts_[starts_.size() - 2].position; }
  std::uint64_t old_strings() const { return old_strings_; }

  /// At least one segment, unless all are old, and more up to `size` symbols. They are old by the
  /// next call.
  std::vector<Segment> next(std::uint64_t size);

 private:
  struct Start {
    std::uint64_t position;
    std::uint64_t string;
  };
  enum class Age : std::uint8_t { unread, coming, old };

  // With the text's end.
  std::vector<Start> starts_;
  std::vector<Age> ages_;
  std::uint64_t turn_ = 0;
  std::uint64_t old_strings_ = 0;
};

}  // namespace bwtlab::detail
