#include <algorithm>

#include "bwtlab/core/detail/alphabet.hpp"
#include "bwtlab/io/detail/line_reader.hpp"
#include "bwtlab/io/detail/sequence_formats.hpp"

namespace bwtlab::detail {
namespace {

constexpr std::string_view kSpaces = " \t";

void parse_bytes(Stream stream, TextBuilder& builder) {
  for (std::string_view bytes = stream.peek(); !bytes.empty(); bytes = stream.peek()) {
    builder.append(as_bytes(bytes));
    stream.skip(bytes.size());
  }
  builder.end_string();
}

void parse_lines(LineReader lines, TextBuilder& builder) {
  std::string spaces;  // Held back until something follows them on the line.
  while (!lines.at_end()) {
    lines.read_line([&](std::string_view piece) {
      const std::size_t kept = piece.find_last_not_of(kSpaces) + 1;
      if (kept > 0) {
        builder.append(as_bytes(spaces));
        builder.append(as_bytes(piece.substr(0, kept)));
        spaces.clear();
      }
      spaces += piece.substr(kept);
    });
    spaces.clear();
    builder.end_string();
  }
}

// FASTA and FASTQ. Sequences are folded to upper case and lose their spaces.
class RecordParser {
 public:
  RecordParser(LineReader lines, TextBuilder& builder, RecordNames* names, std::string_view format)
      : lines_(std::move(lines)), builder_(builder), names_(names), format_(format) {}

  void parse_fasta() {
    while (find_header('>')) {
      while (!lines_.at_end() && lines_.first_byte() != '>') read_sequence_line();
      builder_.end_string();
    }
  }

  void parse_fastq() {
    while (find_header('@')) {
      std::uint64_t bases = 0;
      while (!lines_.at_end() && lines_.first_byte() != '+') bases += read_sequence_line();
      if (lines_.at_end()) fail("the file ends before the record's '+' line");
      lines_.skip_line();
      // Only their number tells quality lines from a header, as both may start with '@'.
      std::uint64_t qualities = 0;
      while (qualities < bases && !lines_.at_end()) qualities += count_marks_in_line();
      if (qualities != bases) {
        fail(fmt::format("the record has {} bases but {} quality values", bases, qualities));
      }
      builder_.end_string();
    }
  }

 private:
  static bool is_symbol(char byte) {
    return static_cast<unsigned char>((byte | ' ') - 'a') < 26 || byte == '*' || byte == '-' ||
           byte == '.' || byte == '?' || byte == '=' || (byte >= '0' && byte <= '9');
  }

  [[noreturn]] void fail(std::string_view why) const {
    lines_.fail(fmt::format("{}; if this is not {}, choose the format with --as", why, format_));
  }

  std::uint64_t count_marks_in_line() {
    std::uint64_t marks = 0;
    lines_.read_line([&](std::string_view piece) {
      marks += std::count_if(piece.begin(), piece.end(),
                             [](char byte) { return byte != ' ' && byte != '\t'; });
    });
    return marks;
  }

  // Reads past blank lines, comments and the next header. False at the end of the file.
  bool find_header(char mark) {
    while (!lines_.at_end()) {
      const char first = lines_.first_byte();
      if (first == mark) {
        read_header();
        return true;
      }
      if (count_marks_in_line() > 0 && first != ';')
        fail(fmt::format("expected a header starting with '{}'", mark));
    }
    return false;
  }

  void read_header() {
    if (names_ == nullptr) return lines_.skip_line();
    constexpr std::size_t kLongestName = 65535;
    name_.clear();
    std::size_t mark = 1;
    bool whole = false;
    lines_.read_line([&](std::string_view piece) {
      if (whole) return;
      piece.remove_prefix(std::exchange(mark, 0));
      if (name_.empty())
        piece.remove_prefix(std::min(piece.size(), piece.find_first_not_of(kSpaces)));
      const std::size_t end = piece.find_first_of(kSpaces);
      whole = end != std::string_view::npos;
      name_ += piece.substr(0, end);
      if (name_.size() > kLongestName)
        fail(fmt::format("the name is longer than the limit of {} bytes", kLongestName));
    });
    names_->add(name_);
  }

  std::uint64_t read_sequence_line() {
    if (lines_.first_byte() == ';') {
      lines_.skip_line();
      return 0;
    }
    std::uint64_t length = 0;
    lines_.read_line([&](std::string_view piece) {
      fold(piece);
      builder_.append(as_bytes(folded_));
      length += folded_.size();
    });
    return length;
  }

  void fold(std::string_view piece) {
    folded_.assign(piece);
    // Written without branches, as nearly every line is letters alone.
    std::uint8_t others = 0;
    for (char& byte : folded_) {
      byte =
          static_cast<char>(byte - (static_cast<unsigned char>(byte - 'a') < 26 ? 'a' - 'A' : 0));
      others |= static_cast<unsigned char>(byte - 'A') >= 26 ? 1 : 0;
    }
    if (others == 0) return;
    std::erase_if(folded_, [](char byte) { return kSpaces.find(byte) != std::string_view::npos; });
    const auto stray = std::find_if_not(folded_.begin(), folded_.end(), is_symbol);
    if (stray != folded_.end()) fail(describe_byte(*stray) + " cannot be part of a sequence");
  }

  LineReader lines_;
  TextBuilder& builder_;
  RecordNames* names_;
  std::string_view format_;
  std::string name_;
  std::string folded_;
};

}  // namespace

void parse_strings(Stream stream, InputFormat format, TextBuilder& builder, RecordNames* names) {
  if (format == InputFormat::text) return parse_bytes(std::move(stream), builder);
  LineReader lines(decode_unicode(std::move(stream)));
  if (format == InputFormat::lines) return parse_lines(std::move(lines), builder);
  if (format == InputFormat::fasta) {
    return RecordParser(std::move(lines), builder, names, "FASTA").parse_fasta();
  }
  RecordParser(std::move(lines), builder, names, "FASTQ").parse_fastq();
}

}  // namespace bwtlab::detail
