#include <fmt/format.h>

#include <algorithm>

#include "bwtlab/core/error.hpp"
#include "bwtlab/io/detail/line_reader.hpp"
#include "bwtlab/io/detail/sequence_formats.hpp"

namespace bwtlab::detail {
namespace {

constexpr std::string_view kBlank = " \t\r\n";

// From the end of the first line.
std::string_view after_line(std::string_view head) {
  return head.substr(std::min(head.size(), head.find_first_of("\r\n")));
}

// From the first character that is neither blank nor in a line that starts with one of `marks`.
std::string_view after_comments(std::string_view head, std::string_view marks) {
  while (true) {
    head.remove_prefix(std::min(head.size(), head.find_first_not_of(kBlank)));
    if (head.starts_with(kByteOrderMark)) {
      head.remove_prefix(kByteOrderMark.size());
    } else if (head.substr(0, 1).find_first_of(marks) == 0) {
      head = after_line(head);
    } else {
      return head;
    }
  }
}

// Capitals, and nucleotides of either case. It has no branch, so that loops over it use vectors.
bool is_letter(char byte) {
  // A least distance, as GCC would turn comparisons into a bit test.
  auto distance = static_cast<std::uint8_t>(std::max<std::uint8_t>(byte - 'A', 25) - 25);
  for (const char base : {'a', 'c', 'g', 't', 'u', 'n'})
    distance = std::min<std::uint8_t>(distance, byte ^ base);
  return distance == 0;
}

std::size_t word_length(std::string_view bytes) {
  std::uint8_t others = 0;
  for (const char byte : bytes) others |= is_letter(byte) ? 0 : 1;
  if (others == 0) return bytes.size();
  return std::find_if_not(bytes.begin(), bytes.end(), is_letter) - bytes.begin();
}

bool holds_one_word_a_line(std::string_view head) {
  bool after_space = false;
  for (std::size_t at = 0; at < head.size(); ++at) {
    const char byte = head[at];
    if (kBlank.find(byte) != std::string_view::npos) {
      after_space = byte == ' ' || byte == '\t';
    } else if (at > 0 && (head[at - 1] == '\n' || head[at - 1] == '\r') &&
               kByteOrderMark.starts_with(head.substr(at, kByteOrderMark.size()))) {
      at += kByteOrderMark.size() - 1;
    } else if (after_space || !is_letter(byte)) {
      return false;
    }
  }
  return true;
}

// A header and a line of sequence, which tells a record from a quotation in Markdown.
bool starts_with_record(std::string_view head) {
  constexpr std::size_t kLooked = 80;
  const std::string_view next = after_comments(after_line(head), "");
  const std::string_view line = next.substr(0, next.size() - after_line(next).size());
  return head.substr(0, 1).find_first_of(">@") == 0 && !line.empty() &&
         holds_one_word_a_line(line.substr(0, kLooked));
}

bool has_line_end(std::string_view bytes) {
  return bytes.find_first_of("\r\n") != std::string_view::npos;
}

}  // namespace

std::optional<InputFormat> guess_format(Stream& stream) {
  const std::string_view bytes = stream.peek();
  const auto refuse = [&](std::string_view why) {
    return FileError(fmt::format("{}: {}", stream.name(), why));
  };
  if (bytes.empty()) throw refuse("it is empty; --as text takes it as the empty text");
  if (bytes.starts_with("BAM\1") || bytes.starts_with("CRAM\2") || bytes.starts_with("CRAM\3"))
    throw refuse("it is BAM or CRAM: pipe in `samtools fastq FILE`, or take its bytes --as text");
  const std::string head = decoded_head(bytes);
  const std::string_view content = after_comments(head, ";");
  if (content.starts_with('>')) return InputFormat::fasta;
  if (content.starts_with('@')) return InputFormat::fastq;
  if (starts_with_record(after_comments(content, ";#"))) {
    throw refuse(
        "it has records after lines that start with '#': pipe it through `grep -v '^#'`, or take "
        "its bytes --as text");
  }
  if (word_length(bytes) == bytes.find_last_not_of(" \t") + 1) return std::nullopt;
  const bool encoded = head.size() != bytes.size();
  const bool has_word = head.find_first_not_of(kBlank) != std::string_view::npos;
  return has_word && holds_one_word_a_line(head) && (encoded || has_line_end(head))
             ? InputFormat::lines
             : InputFormat::text;
}

InputFormat guess_after_first_word(Stream& stream, TextBuilder* builder) {
  while (const std::size_t length = word_length(stream.peek())) {
    if (builder != nullptr) builder->append(as_bytes(stream.peek().substr(0, length)));
    stream.skip(length);
  }
  const std::string_view rest = stream.peek_more();
  return has_line_end(rest) && holds_one_word_a_line(rest) ? InputFormat::lines : InputFormat::text;
}

}  // namespace bwtlab::detail
