#include <algorithm>

#include "bwtlab/core/error.hpp"
#include "bwtlab/io/detail/sequence_formats.hpp"

namespace bwtlab::detail {
namespace {

constexpr std::string_view kBlank = " \t\r\n";

// From the first character that is neither blank nor in a `;` comment line.
std::string_view after_comments(std::string_view head) {
  while (true) {
    head.remove_prefix(std::min(head.size(), head.find_first_not_of(kBlank)));
    if (!head.starts_with(';')) return head;
    head.remove_prefix(std::min(head.size(), head.find_first_of("\r\n")));
  }
}

// Whether every line is one word in capitals, or in nucleotides of either case.
bool holds_one_sequence_a_line(std::string_view head) {
  if (head.find_first_of("\r\n") == std::string_view::npos) return false;
  if (head.find_first_not_of(kBlank) == std::string_view::npos) return false;
  bool after_space = false;
  for (const char byte : head) {
    if (kBlank.find(byte) != std::string_view::npos) {
      after_space = byte == ' ' || byte == '\t';
      continue;
    }
    const bool base = std::string_view("acgtun").find(byte) != std::string_view::npos;
    if (after_space || !(base || (byte >= 'A' && byte <= 'Z'))) return false;
  }
  return true;
}

}  // namespace

InputFormat guess_format(Stream& stream) {
  if (stream.peek().empty()) {
    throw FileError(stream.name() + ": it is empty; --as text takes it as the empty text");
  }
  const std::string head = decoded_head(stream.peek());
  const std::string_view content = after_comments(head);
  if (content.starts_with('>')) return InputFormat::fasta;
  if (content.starts_with('@')) return InputFormat::fastq;
  return holds_one_sequence_a_line(head) ? InputFormat::lines : InputFormat::text;
}

}  // namespace bwtlab::detail
