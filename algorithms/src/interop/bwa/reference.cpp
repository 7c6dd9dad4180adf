#include "interop/bwa/reference.hpp"

#include <fmt/format.h>

#include <cstring>
#include <numeric>

#include "bwtlab/core/alphabet.hpp"
#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/limits.hpp"
#include "bwtlab/io/line_reader.hpp"
#include "core/text_builder.hpp"
#include "io/sequence_formats.hpp"
#include "io/sequence_lines.hpp"

namespace bwtlab::detail {
namespace {

// bwa fills gaps from lrand48 with this seed.
constexpr std::uint64_t kBwaSeed = 11;
constexpr std::uint8_t kNoBase = 4;
constexpr std::size_t kTextPiece = 64 << 10;

constexpr auto kBaseOf = [] {
  std::array<std::uint8_t, 256> bases{};
  bases.fill(kNoBase);
  for (std::uint8_t base = 0; base < 4; ++base) bases["ACGT"[base]] = bases["acgt"[base]] = base;
  return bases;
}();

// For each packed byte: its four bases, and their reverse complement.
constexpr auto kSymbolsOfByte = [] {
  std::array<std::array<std::array<char, 4>, 256>, 2> symbols{};
  for (unsigned byte = 0; byte < 256; ++byte) {
    for (unsigned at = 0; at < 4; ++at) {
      symbols[0][byte][at] = "ACGT"[byte >> (6 - 2 * at) & 3];
      symbols[1][byte][at] = "TGCA"[byte >> 2 * at & 3];
    }
  }
  return symbols;
}();

class PackedStrands final : public ByteSource {
 public:
  PackedStrands(Buffer<std::uint8_t> packed, std::uint64_t bases)
      : packed_(std::move(packed)), bases_(bases) {}

  std::uint64_t size() const override { return 2 * bases_; }

  void read(std::uint64_t offset, std::span<std::uint8_t> out) const override {
    while (!out.empty()) {
      const bool is_reverse = offset >= bases_;
      const auto& symbols = kSymbolsOfByte[is_reverse ? 1 : 0];
      const std::uint64_t base = is_reverse ? size() - 1 - offset : offset;
      const std::uint64_t skipped = is_reverse ? 3 - base % 4 : base % 4;
      std::uint64_t count = std::min(out.size(), (is_reverse ? size() : bases_) - offset);
      if (skipped > 0 || count < 4) {
        count = 1;
        out[0] = symbols[packed_[base / 4]][skipped];
      } else {
        count -= count % 4;
        const std::uint8_t* byte = &packed_[base / 4];
        for (std::uint64_t at = 0; at < count; at += 4)
          std::memcpy(&out[at], &symbols[is_reverse ? *(byte - at / 4) : byte[at / 4]], 4);
      }
      offset += count;
      out = out.subspan(count);
    }
  }

 private:
  Buffer<std::uint8_t> packed_;
  std::uint64_t bases_;
};

}  // namespace

BwaReference::BwaReference(const std::vector<std::filesystem::path>& paths,
                           std::uint64_t most_bytes)
    : random_(kBwaSeed << 16 | 0x330E) {
  for (const std::filesystem::path& path : paths) read(path, most_bytes);
  if (bases_ == 0) throw FileError(input_names(paths) + ": there is no base in the input");
  require_distinct_names(input_names(paths));
}

void BwaReference::read(const std::filesystem::path& path, std::uint64_t most_bytes) {
  Stream stream = open_lines(path);
  find_records(path, stream);
  LineReader lines(std::move(stream));
  for (const std::size_t earlier = records_.size(); !lines.at_end();) {
    const bool is_header = lines.first_byte() == '>';
    std::string header;
    lines.read_line([&](std::string_view piece) {
      const std::uint64_t bytes = bases_ / 4 + names_.size_in_bytes() + comments_.size_in_bytes() +
                                  header.size() + (records_.size() + gaps_.size()) * sizeof(Gap);
      if (bytes > most_bytes) throw_input_too_large();
      if (is_header) return void(header += piece);
      if (records_.size() == earlier && piece.find_first_not_of(kBlank) != std::string_view::npos)
        lines.fail("bwa's index is built from FASTA, whose records start with '>'");
      // bwa would count blanks and strays as unknown bases, which shifts all later positions.
      while (!(piece = add_symbols(piece)).empty()) {
        if (kBlank.find(piece[0]) == std::string_view::npos)
          lines.fail(describe_byte(piece[0]) + " cannot be part of a sequence: remove it");
        piece.remove_prefix(1);
      }
    });
    if (is_header) add_header(header);
    if (!records_.empty() && (bases_ - records_.back().start) >> 31 != 0)
      lines.fail("bwa's records have fewer than 2^31 bases");
  }
}

void BwaReference::require_distinct_names(const std::string& files) const {
  std::vector<std::uint64_t> sorted(names_.size());
  std::iota(sorted.begin(), sorted.end(), 0);
  const auto name_of = [&](std::uint64_t record) { return names_[record]; };
  std::ranges::sort(sorted, {}, name_of);
  const auto twins = std::ranges::adjacent_find(sorted, {}, name_of);
  if (twins == sorted.end()) return;
  const auto [first, second] = std::minmax(twins[0], twins[1]);
  throw FileError(
      fmt::format("{}: the records {} and {} are both named '{}', and samtools would "
                  "reject alignments to them: rename one",
                  files, first + 1, second + 1, names_[first]));
}

void BwaReference::add_header(std::string_view line) {
  const std::size_t end = std::min(line.size(), line.find_first_of(" \t\v\f"));
  names_.add(line.substr(1, end - 1));
  comments_.add(line.substr(std::min(line.size(), end + 1)));
  records_.push_back({bases_});
}

std::string_view BwaReference::add_symbols(std::string_view symbols) {
  require_within_limit(2 * (bases_ + symbols.size()) + 1);
  packed_.ensure((bases_ + symbols.size()) / 4 + 1);
  std::uint8_t* const packed = packed_.data();
  const std::uint64_t first = bases_;
  std::uint64_t at = first;
  unsigned open = packed[at / 4];
  for (const char symbol : symbols) {
    unsigned base = kBaseOf[static_cast<std::uint8_t>(symbol)];
    if (base == kNoBase) [[unlikely]] {
      if (static_cast<unsigned char>((symbol | ' ') - 'a') >= 26 && !is_sequence_word({&symbol, 1}))
        break;
      bases_ = at;
      base = fill_gap(symbol);
    }
    packed[at / 4] = open = (at % 4 == 0 ? 0 : open) | base << (6 - 2 * (at % 4));
    ++at;
  }
  bases_ = at;
  return symbols.substr(at - first);
}

unsigned BwaReference::fill_gap(char symbol) {
  const bool goes_on = records_.back().gaps > 0 && gaps_.back().symbol == symbol &&
                       gaps_.back().start + gaps_.back().length == bases_;
  if (!goes_on) {
    gaps_.push_back({bases_, 0, symbol});
    ++records_.back().gaps;
  }
  ++gaps_.back().length;
  // lrand48's generator, as POSIX defines it. The function itself has process-wide state.
  random_ = (random_ * 0x5DEECE66D + 0xB) & low_bits(48);
  return random_ >> 17 & 3;
}

void BwaReference::write_pac(ByteSink& file) const {
  file.write(Bytes(packed_.data(), bases_ / 4 + 1));
  file.write(std::string(1, static_cast<char>(bases_ % 4)));
}

void BwaReference::write_ann(ByteSink& file) const {
  std::string text = fmt::format("{} {} {}\n", bases_, records_.size(), kBwaSeed);
  for (std::size_t at = 0; at < records_.size(); ++at) {
    const auto [start, gaps] = records_[at];
    const std::uint64_t end = at + 1 == records_.size() ? bases_ : records_[at + 1].start;
    text += fmt::format("0 {} {}\n{} {} {}\n", names_[at],
                        comments_[at].empty() ? "(null)" : comments_[at], start, end - start, gaps);
    if (text.size() >= kTextPiece) file.write(std::exchange(text, {}));
  }
  file.write(text);
}

void BwaReference::write_amb(ByteSink& file) const {
  std::string text = fmt::format("{} {} {}\n", bases_, records_.size(), gaps_.size());
  for (const Gap& gap : gaps_) {
    text += fmt::format("{} {} {}\n", gap.start, gap.length, gap.symbol);
    if (text.size() >= kTextPiece) file.write(std::exchange(text, {}));
  }
  file.write(text);
}

Text BwaReference::release_text() {
  return Text::from_text(std::make_shared<PackedStrands>(std::move(packed_), bases_));
}

}  // namespace bwtlab::detail
