#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "bwtlab/core/strings.hpp"

namespace bwtlab {

/// The bytes tried as a terminator, in order.
inline constexpr std::array<std::uint8_t, 4> kUsualTerminators = {'#', '$', '\0', '\n'};

/// Symbols numbered from 0 in byte order, with their rows. The terminator has no code.
class Alphabet {
 public:
  /// Gives a code to each symbol that occurs.
  explicit Alphabet(const Composition& composition) : Alphabet(composition, composition.counts) {}
  /// Gives a code to each byte that has a count in `coded`, whether it occurs or not.
  Alphabet(const Composition& composition, const ByteCounts& coded);

  unsigned size() const { return bytes_.size(); }
  std::uint8_t byte(unsigned code) const { return bytes_[code]; }
  std::uint8_t code(std::uint8_t byte) const { return codes_[byte]; }
  /// The first row whose suffix starts with `code`; n for any code from size() on.
  std::uint64_t first_row(unsigned code) const { return first_rows_[code]; }
  std::uint64_t count(unsigned code) const { return counts_[code]; }
  std::uint64_t strings() const { return strings_; }
  std::uint64_t rows() const { return first_rows_.back(); }

 private:
  std::vector<std::uint8_t> bytes_;
  std::array<std::uint8_t, 256> codes_{};
  std::array<std::uint64_t, 257> first_rows_{};
  ByteCounts counts_{};
  std::uint64_t strings_;
};

/// The symbols numbered from 1 in byte order. Terminators are 0.
struct SymbolCodes {
  explicit SymbolCodes(const Composition& composition);

  unsigned size() const { return bytes.size(); }

  std::array<std::uint16_t, 256> of_byte{};
  std::vector<std::uint8_t> bytes;
};

/// A byte as messages show it: 'A', or 0x00 if it does not print.
std::string describe_byte(std::uint8_t byte);

/// The smallest byte that does not occur.
std::optional<std::uint8_t> unused_byte(const ByteCounts& counts);

/// Chooses the terminator by the rule that is documented at Text.
std::uint8_t choose_terminator(const Composition& composition, std::optional<std::uint8_t> given);

/// Throws Unsupported, saying that `who` takes only `what`, unless all symbols are `allowed`.
void require_symbols(const Composition& composition, std::string_view allowed, std::string_view who,
                     std::string_view what);

/// For bytes in which every `terminator` ends a string. Throws InvalidInput if there is none.
Composition composition_of(const ByteCounts& bytes, std::uint8_t terminator);

}  // namespace bwtlab
