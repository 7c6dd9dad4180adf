#pragma once

#include <optional>

#include "bwtlab/io/files.hpp"
#include "bwtlab/io/stream.hpp"
#include "core/string_sink.hpp"

namespace bwtlab::detail {

/// FASTA or FASTQ, if a stream of open_lines starts as one does. It consumes nothing. Throws
/// FileError for one of our own files or a foreign format, and ends that message with `way_out`.
std::optional<InputFormat> find_records(const std::filesystem::path& path, Stream& stream,
                                        std::string_view way_out = "");

/// Any format, likewise. It also throws, asking for --as, for a text that may hold sequences. None
/// if all that it sees is one word.
std::optional<InputFormat> guess_format(const std::filesystem::path& path, Stream& stream,
                                        bool was_packed);

/// For that case. It consumes the word, and gives it to `builder` unless that is null.
InputFormat guess_after_first_word(Stream& stream, StringSink* builder);

struct Parsing {
  InputFormat format;
  /// If so, errors say that --as overrides it.
  bool is_guessed = false;
  /// Whether records are folded to upper case.
  bool folds = true;
  /// Takes the first word of each header, unless it is empty.
  std::function<void(std::string_view)> name;
  Warn warn;
};

/// Adds the strings of `stream` to `builder`. Throws FileError with the line of a malformed record.
void parse_strings(Stream stream, const Parsing& parsing, StringSink& builder);

}  // namespace bwtlab::detail
