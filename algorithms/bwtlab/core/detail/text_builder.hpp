#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "bwtlab/core/detail/sources.hpp"
#include "bwtlab/core/strings.hpp"

namespace bwtlab::detail {

class PackedStrings;

/// Gathers strings piece by piece into a Text. It keeps them packed, DNA in 2 bits a base, so that
/// a parsed input takes a fraction of the memory of the algorithm that reads it.
class TextBuilder {
 public:
  TextBuilder();

  void append(Bytes symbols);
  void end_string();
  std::uint64_t empty_strings() const { return empty_strings_; }

  /// Throws InvalidInput if there is no string, or no byte can serve as the terminator.
  Text finish(Kind kind, std::optional<std::uint8_t> terminator) &&;

 private:
  void flush();

  std::shared_ptr<PackedStrings> packed_;
  Composition composition_{.strings = 0};
  std::vector<std::uint8_t> pending_;
  std::vector<std::uint16_t> pending_ends_;
  std::uint64_t string_start_ = 0;
  std::uint64_t empty_strings_ = 0;
};

}  // namespace bwtlab::detail
