#include "bwtlab/core/alphabet.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bwtlab/core/error.hpp"
#include "core/both_strands.hpp"

namespace bwtlab {

Alphabet::Alphabet(const Composition& composition, const ByteCounts& coded)
    : strings_(composition.strings) {
  first_rows_.fill(composition.size());
  std::uint64_t row = composition.strings;
  for (unsigned byte = 0; byte < 256; row += composition.counts[byte++]) {
    if (coded[byte] == 0) continue;
    codes_[byte] = bytes_.size();
    first_rows_[bytes_.size()] = row;
    counts_[bytes_.size()] = composition.counts[byte];
    bytes_.push_back(byte);
  }
}

SymbolCodes::SymbolCodes(const Composition& composition) : bytes{composition.terminator} {
  for (unsigned byte = 0; byte < 256; ++byte) {
    if (composition.counts[byte] == 0) continue;
    of_byte[byte] = bytes.size();
    bytes.push_back(byte);
  }
}

std::string describe_byte(std::uint8_t byte) {
  if (byte > ' ' && byte <= '~') return fmt::format("'{}'", static_cast<char>(byte));
  return fmt::format("0x{:02X}", byte);
}

std::optional<std::uint8_t> unused_byte(const ByteCounts& counts) {
  const auto* unused = std::find(counts.begin(), counts.end(), 0);
  if (unused == counts.end()) return std::nullopt;
  return unused - counts.begin();
}

std::uint8_t choose_terminator(const Composition& composition, std::optional<std::uint8_t> given) {
  const std::optional<std::uint8_t> unused = unused_byte(composition.counts);
  if (!unused) {
    // A single terminator is identified by its row, so its byte need not be free.
    if (composition.strings == 1) return given.value_or(kUsualTerminators.front());
    throw InvalidInput("the strings hold all 256 byte values, which leaves none for a terminator");
  }
  if (given) {
    if (composition.counts[*given] == 0) return *given;
    throw InvalidInput(fmt::format("the terminator {} occurs in the input; {} does not",
                                   describe_byte(*given),
                                   describe_byte(choose_terminator(composition, {}))));
  }
  for (const std::uint8_t byte : kUsualTerminators) {
    if (composition.counts[byte] == 0) return byte;
  }
  return *unused;
}

void require_symbols(const Composition& composition, std::string_view allowed, std::string_view who,
                     std::string_view what) {
  for (unsigned byte = 0; byte < 256; ++byte) {
    if (composition.counts[byte] == 0 ||
        allowed.find(static_cast<char>(byte)) != std::string_view::npos)
      continue;
    throw Unsupported(fmt::format("{} takes only {}, not {}", who, what, describe_byte(byte)));
  }
}

Composition composition_of(const ByteCounts& bytes, std::uint8_t terminator) {
  const std::uint64_t strings = bytes[terminator];
  if (strings == 0) {
    throw InvalidInput(
        fmt::format("not a BWT: the terminator {} does not occur", describe_byte(terminator)));
  }
  Composition composition{strings == 1 ? Kind::text : Kind::collection, terminator, strings, bytes};
  composition.counts[terminator] = 0;
  composition.nature = detail::evident_nature(composition);
  return composition;
}

}  // namespace bwtlab
