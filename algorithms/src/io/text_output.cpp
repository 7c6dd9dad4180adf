
#include <fmt/format.h>

#include "bwtlab/core/alphabet.hpp"
#include "bwtlab/core/error.hpp"
#include "bwtlab/core/sources.hpp"
#include "bwtlab/io/files.hpp"

namespace bwtlab {

void require_separable(const Composition& composition, std::uint8_t separator) {
  if (composition.kind == Kind::text || composition.counts[separator] == 0) return;
  throw Unsupported(
      fmt::format("the strings hold {}, so it cannot separate them: use --separator 0x{:02X}",
                  describe_byte(separator), composition.terminator));
}

void write_strings(const Text& text, std::uint8_t separator, ByteSink& file) {
  const Composition& composition = text.composition();
  require_separable(composition, separator);
  const auto write_piece = [&](std::uint64_t offset, std::span<std::uint8_t> piece) {
    if (composition.strings > 1) replace_byte(piece, composition.terminator, separator);
    const bool last = offset + piece.size() == text.size();
    if (last) piece.back() = separator;
    file.write(piece.first(piece.size() - (last && composition.kind == Kind::text ? 1 : 0)));
  };
  for_each_piece(text.source(), write_piece, ByteSink::kFastWrite);
}

void write_text(const Text& text, const std::filesystem::path& path, std::uint8_t separator) {
  FileSink file(path);
  write_strings(text, separator, file);
  file.commit();
}

}  // namespace bwtlab
