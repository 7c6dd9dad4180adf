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
  /// Past `most_bytes` it only counts, and its Text cannot be read. Far past it, as the input
  /// may have no end, it throws Unsupported.
  explicit TextBuilder(std::uint64_t most_bytes = ~std::uint64_t{0});

  /// How much more it would have needed.
  std::uint64_t bytes_not_held() const { return bytes_not_held_; }

  void append(Bytes symbols);
  void end_string();
  std::uint64_t strings() const { return composition_.strings; }
  std::uint64_t empty_strings() const { return empty_strings_; }

  /// Nothing may be added afterwards. Throws InvalidInput if there is no string, or no byte can
  /// serve as the terminator.
  Text finish(Kind kind, std::optional<std::uint8_t> terminator);

 private:
  void flush();

  std::uint64_t bytes_left_;
  std::uint64_t most_not_held_;
  std::uint64_t bytes_not_held_ = 0;
  std::shared_ptr<PackedStrings> packed_;
  Composition composition_{.strings = 0};
  std::vector<std::uint8_t> pending_;
  std::vector<std::uint16_t> pending_ends_;
  std::uint64_t string_start_ = 0;
  std::uint64_t empty_strings_ = 0;
};

}  // namespace bwtlab::detail
