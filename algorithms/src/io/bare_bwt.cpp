#include "io/bare_bwt.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "bwtlab/core/alphabet.hpp"
#include "bwtlab/core/error.hpp"
#include "bwtlab/core/sources.hpp"
#include "bwtlab/io/file_kinds.hpp"
#include "bwtlab/io/stream.hpp"
#include "bwtlab/transform/verify.hpp"
#include "core/byte_counter.hpp"
#include "io/decoders.hpp"
#include "io/foreign_formats.hpp"

namespace bwtlab {
namespace detail {
namespace {

std::uint64_t without_line_end(const ByteSource& file) {
  std::uint64_t size = file.size();
  for (const std::uint8_t end : {'\n', '\r'})
    size -= size > 0 && byte_at(file, size - 1) == end ? 1 : 0;
  return size;
}

std::string first_bytes(const ByteSource& file) {
  std::vector<std::uint8_t> bytes(std::min<std::uint64_t>(16, file.size()));
  file.read(0, bytes);
  return std::string(as_chars(bytes));
}

bool is_bwt(const Bwt& bwt) {
  try {
    verify(bwt);
    return true;
  } catch (const InvalidInput&) {
    return false;
  }
}

}  // namespace

std::uint8_t byte_at(const ByteSource& source, std::uint64_t offset) {
  std::uint8_t byte = 0;
  source.read(offset, {&byte, 1});
  return byte;
}

Bwt bwt_in(std::shared_ptr<const ByteSource> bytes, std::uint8_t terminator) {
  const Composition composition = composition_of(count_bytes(*bytes), terminator);
  return {std::move(bytes), composition, Trust::unverified};
}

Bwt in_late_order(const std::shared_ptr<const ByteSource>& file) {
  return bwt_in(translated(file, 0, without_line_end(*file),
                           [](std::span<std::uint8_t> bytes) { replace_byte(bytes, 'N', kLateN); }),
                '$');
}

void require_uncompressed(const ByteSource& file) {
  if (const Compression* packing = compression_of(first_bytes(file)))
    throw InvalidInput(
        fmt::format("it is compressed with {0}: pipe it in through `{0} -dc`", packing->name));
}

void require_plain_rows(const ByteSource& file) {
  require_uncompressed(file);
  const ForeignFormat* const format = format_by_signature(first_bytes(file));
  if (format != nullptr && format->holds_a_bwt) throw InvalidInput(format->describe("FILE"));
}

// Verification is not enough: in the wrong order, a BWT of m strings passes about m times in n.
void require_own_order(const std::shared_ptr<const ByteSource>& file, const ByteCounts& counts,
                       std::optional<std::uint8_t> terminator) {
  const auto sum = [&](std::string_view bytes) {
    std::uint64_t total = 0;
    for (const unsigned char byte : bytes) total += counts[byte];
    return total;
  };
  const std::uint64_t capitals = std::accumulate(&counts['A'], &counts['Z' + 1], std::uint64_t{0});
  if (terminator.value_or(0) <= 1 && counts[0] == 1 && capitals + counts[1] + 1 == file->size() &&
      byte_at(*file, 0) == 1) {
    throw InvalidInput("it looks like a BWT of gsufsort: use `bwtlab convert --from gsufsort`");
  }
  const std::uint64_t rows = without_line_end(*file);
  if (counts['$'] == 0 || sum("$ACGNT") != rows) return;
  if (rows < file->size()) {
    throw InvalidInput(
        "it ends in a newline, as a BWT of ropebwt does: use `bwtlab convert --from ropebwt`");
  }
  if (terminator != '$' && counts['N'] > 0 && counts['T'] > 0 && is_bwt(in_late_order(file))) {
    throw InvalidInput(
        "it may be a BWT of ropebwt, in which N sorts after T: use `bwtlab convert --from "
        "ropebwt`, or else give --terminator '$'");
  }
}

}  // namespace detail

void require_no_other_kind(const std::shared_ptr<const ByteSource>& file,
                           std::optional<std::uint8_t> terminator, std::string_view name) {
  const std::optional<FileKind> kind = kind_of(decompressed_head(*file));
  if (!kind) return;
  if (kind == FileKind::bwt) {
    detail::require_uncompressed(*file);
    throw InvalidInput("it is bwtlab's own run-length BWT, which needs no --from");
  }
  // A BWT may start with any bytes, so accept the file if it verifies with the given terminator.
  const ByteCounts counts = terminator ? detail::count_bytes(*file) : ByteCounts{};
  if (terminator && counts[*terminator] > 0 && detail::is_bwt(detail::bwt_in(file, *terminator)))
    return;
  throw InvalidInput(misplaced(*kind, FileKind::bwt, name));
}

}  // namespace bwtlab
