#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "bwtlab/core/sources.hpp"
#include "core/string_sink.hpp"

namespace bwtlab::detail {

class PackedStrings;

/// Calls `visit` with the position after each terminator of a collection from `first` to `end`.
void for_each_string_end(const Text& text, std::uint64_t first, std::uint64_t end,
                         const std::function<void(std::uint64_t)>& visit);

/// Whether a method may free a text as it reads it, since nobody else holds it.
enum class Consume { no, yes };

/// The length of its longest string, if a TextBuilder made it. Only then can it be let go.
std::optional<std::uint64_t> longest_packed_string(const Text& text);

/// Throws TooLittleMemory, for an input that a cap on memory cannot hold.
[[noreturn]] void throw_input_too_large();

/// Frees what a TextBuilder holds of the text from `first` to `end`, which nobody may read again.
void free_text(const Text& text, std::uint64_t first, std::uint64_t end);

/// Gathers strings piece by piece into a Text. It keeps them packed, DNA in 2 bits a base, so that
/// a parsed input takes a fraction of the memory of the algorithm that reads it.
class TextBuilder final : public StringSink {
 public:
  /// Past `most_bytes` it only counts, and its Text cannot be read. Far past it, as the input
  /// may have no end, it throws Unsupported.
  /// `watch` is shown the bytes in large pieces, with 0 for a terminator.
  explicit TextBuilder(std::uint64_t most_bytes = ~std::uint64_t{0},
                       std::function<void(Bytes)> watch = {});

  std::uint64_t bytes_held() const { return bytes_held_; }
  /// Of all but the last 64 KiB.
  Composition composition_so_far() const;

  /// How much more it would have needed.
  std::uint64_t bytes_not_held() const { return bytes_not_held_; }

  void append(Bytes symbols) override;
  void end_string() override;
  std::uint64_t strings() const { return composition_.strings; }

  /// Moves all that it was given, even an unfinished string, to `sink`. Nothing else may follow.
  void drain(StringSink& sink);

  /// Nothing may be added afterwards. Throws InvalidInput if there is no string, or no byte can
  /// serve as the terminator.
  Text finish(Kind kind, std::optional<std::uint8_t> terminator);

 private:
  void flush();

  std::function<void(Bytes)> watch_;
  std::uint64_t most_bytes_;
  std::uint64_t bytes_held_ = 0;
  std::uint64_t string_start_ = 0;
  std::uint64_t most_not_held_;
  std::uint64_t bytes_not_held_ = 0;
  std::shared_ptr<PackedStrings> packed_;
  Composition composition_{.strings = 0};
  std::vector<std::uint8_t> pending_;
  std::vector<std::uint16_t> pending_ends_;
};

}  // namespace bwtlab::detail
