#pragma once

#include <optional>
#include <string>

#include "bwtlab/core/strands.hpp"
#include "core/text_builder.hpp"

namespace bwtlab::detail {

/// Passes on each string, and then its reverse complement.
class BothStrands final : public StringSink {
 public:
  explicit BothStrands(StringSink& sink) : sink_(sink) {}

  void append(Bytes symbols) override;
  void end_string() override;

 private:
  StringSink& sink_;
  // The current string. All but its last piece is packed, since it may be a chromosome.
  std::optional<TextBuilder> start_;
  std::string end_;
};

/// Whether it is DNA with an even number of strings, and each base is as frequent as its
/// complement.
bool may_have_both_strands(const Composition& composition);

/// Guesses the nature from the symbols, assuming one strand.
Nature nature_by_symbols(const Composition& composition);

/// The recorded nature, or else nature_by_symbols unless may_have_both_strands.
std::optional<Nature> evident_nature(const Composition& composition);

}  // namespace bwtlab::detail
