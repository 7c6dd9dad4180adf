#include "baselines/outside_builders.hpp"

#include "baselines/conversions.hpp"
#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/detail/parallel.hpp"
#include "bwtlab/transform/detail/cells.hpp"

namespace bwtlab::baselines {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kBases = "ACGT";

void store_lines(const Text& text, const fs::path& path, const Options& options) {
  options.begin_phase("convert");
  store_with_terminator(text, '\n', path);
}

// Four bases a byte, the first in the top bits, then a byte with the length modulo 4.
void store_pac(const Text& text, const fs::path& path) {
  const std::uint64_t length = text.size() - 1;
  detail::OutputFile file(path);
  std::string packed;
  detail::for_each_piece(text.source(), [&](std::uint64_t, detail::Bytes piece) {
    packed.assign(detail::ceil_div(piece.size(), 4), '\0');
    for (std::size_t at = 0; at < piece.size(); ++at) {
      const unsigned code =
          (piece[at] >= 'C' ? 1 : 0) + (piece[at] >= 'G' ? 1 : 0) + (piece[at] >= 'T' ? 1 : 0);
      packed[at / 4] = static_cast<char>(packed[at / 4] | code << (6 - 2 * (at % 4)));
    }
    file.write(packed);
  });
  file.write(std::string(1, static_cast<char>(length % 4)));
  file.commit();
}

// The terminator's row and four counts, then the other rows: 16 to a 32-bit word, from its top.
void unpack_bwa(const fs::path& from, const Text& text, const fs::path& to) {
  constexpr std::uint64_t kHeader = 40;
  const detail::InputFile packed(from);
  if (packed.size() < kHeader + detail::ceil_div(text.size() - 1, 16) * 4)
    throw Error("bwa left no whole BWT file");
  detail::OutputFile file(to);
  std::uint64_t terminator_row = 0;
  std::string rows;
  detail::for_each_piece(packed, [&](std::uint64_t offset, detail::Bytes piece) {
    if (offset == 0) terminator_row = detail::load_word(piece.data());
    piece = piece.subspan(offset == 0 ? kHeader : 0);
    rows.resize(piece.size() / 4 * 16);
    for (std::size_t at = 0; at < rows.size(); ++at)
      rows[at] = kBases[piece[at / 4 ^ 3] >> (6 - 2 * (at % 4)) & 3];
    if (terminator_row >= file.size() && terminator_row - file.size() <= rows.size()) {
      rows.insert(terminator_row - file.size(), 1,
                  static_cast<char>(text.composition().terminator));
    }
    file.write(rows);
  });
  file.commit();
}

}  // namespace

Bwt run_bwa(const Text& text, const fs::path& scratch, const Options& options) {
  constexpr std::uint64_t kLeastSize = 1000;
  detail::require_one_string(text, "bwa");
  require_symbols(text.composition(), kBases, "bwa", "A, C, G and T");
  if (text.size() < kLeastSize) throw Unsupported("bwa's builder is not meant for so short a text");
  options.begin_phase("convert");
  store_pac(text, scratch / "input.pac");
  run_in(scratch, {"bwa", "pac2bwtgen", "input.pac", "packed.bwt"}, options);
  unpack_bwa(scratch / "packed.bwt", text, scratch / "output.bwt");
  return adopt_bwt(scratch / "output.bwt", 0, text.composition(), [](std::span<std::uint8_t>) {});
}

Bwt run_ropebwt3(const Text& text, bool as_ropebwt2, const fs::path& scratch,
                 const Options& options) {
  require_symbols(text.composition(), kBases, "ropebwt3, which sorts N after T,", "A, C, G and T");
  if (text.size() == text.composition().strings || (!as_ropebwt2 && has_empty_string(text))) {
    throw Unsupported("ropebwt3 mishandles these empty strings");
  }
  store_lines(text, scratch / "input.txt", options);
  const std::string threads = std::to_string(detail::resolve_threads(options.threads));
  run_in(scratch,
         {"ropebwt3", "build", as_ropebwt2 ? "-2RL" : "-RL", "-t", threads, "-o", "output.bwt",
          "input.txt"},
         options);
  return adopt_bwt(scratch / "output.bwt", 0, text.composition(),
                   replacing('$', text.composition()));
}

// Its arrays start with a row for the end of the whole input, and one terminator is byte 0.
Bwt run_gsufsort(const Text& text, detail::OutputFile& lcp, const fs::path& scratch,
                 const Options& options) {
  require_plain_lines(text, "gsufsort");
  store_lines(text, scratch / "input.txt", options);
  run_in(scratch, {"gsufsort", "input.txt", "--txt", "--bwt", "--lcp", "4", "--output", "output"},
         options);
  copy_values(scratch / "output.4.lcp", 4, 1, text.size(),
              LcpWriter(lcp, detail::resolve_width(options.bytes, text.size())));
  return adopt_bwt(scratch / "output.bwt", 1, text.composition(),
                   [terminator = text.composition().terminator](std::span<std::uint8_t> bytes) {
                     for (std::uint8_t& byte : bytes) byte = byte <= 1 ? terminator : byte;
                   });
}

}  // namespace bwtlab::baselines
