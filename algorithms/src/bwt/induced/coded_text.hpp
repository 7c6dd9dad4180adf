#pragma once

#include <cstdint>

#include "bwtlab/core/alphabet.hpp"
#include "bwtlab/core/buffer.hpp"
#include "bwtlab/core/options.hpp"

namespace bwtlab::detail {

/// The whole text in memory, as its codes, with terminators before and after it.
class CodedText {
 public:
  static constexpr std::uint64_t kMargin = 128;

  CodedText(const Text& text, unsigned threads);

  const SymbolCodes& codes() const { return codes_; }
  std::uint64_t size() const { return bytes_.size() - 2 * kMargin; }
  const std::uint8_t* data() const { return bytes_.data() + kMargin; }

 private:
  SymbolCodes codes_;
  Buffer<std::uint8_t> bytes_;
};

}  // namespace bwtlab::detail
