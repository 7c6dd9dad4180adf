#pragma once

#include "bwtlab/core/strings.hpp"

namespace bwtlab::detail {

class StringSink {
 public:
  virtual ~StringSink() = default;
  virtual void append(Bytes symbols) = 0;
  virtual void end_string() = 0;

  /// Adds all strings of a text. Polls `go_on`, and stops early if it returns false.
  void add_text(const Text& text, const std::function<bool(std::uint64_t done)>& go_on);
};

}  // namespace bwtlab::detail
