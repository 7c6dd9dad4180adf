// The steps of read_text, for a caller that takes the strings as they come.
#pragma once

#include "bwtlab/core/error.hpp"
#include "bwtlab/core/strands.hpp"
#include "bwtlab/io/file.hpp"
#include "bwtlab/io/files.hpp"
#include "core/text_builder.hpp"

namespace bwtlab::detail {

struct Reading {
  std::vector<std::filesystem::path> paths;
  std::optional<InputFormat> format;
  std::optional<std::uint8_t> terminator;
  Warn warn;
  /// Takes the first word of each header, unless it is null.
  RecordNames* names = nullptr;
  /// With more than one, a second unpacks.
  unsigned threads = 1;
  /// With both, each name is given twice too.
  Strands strands = Strands::forward;
  /// By default it is told from the symbols.
  std::optional<bool> is_dna;
  /// That of the index which they will be added to, if there is one.
  std::optional<Composition> joined;
};

struct StreamedStrings {
  Kind kind;
  std::vector<InputFormat> formats;
  std::uint64_t empty_strings;
  /// A plain text, which was left on disk and did not go to the sink.
  std::optional<Text> on_disk;
};

StreamedStrings stream_strings(const Reading& reading, StringSink& sink);

/// Of strings that have those symbols. Throws InvalidInput for both strands of what is no DNA.
Nature nature_of(const Reading& reading, const StreamedStrings& streamed, Composition whole);

/// For strings that went to `builder`.
ReadText finish_text(const Reading& reading, const StreamedStrings& streamed, TextBuilder& builder);

/// Both steps.
ReadText read_strings(const Reading& reading);

/// Runs those steps, and puts the files' names in front of what they throw.
template <class Read>
auto naming_files(const std::vector<std::filesystem::path>& paths, Read&& read) {
  if (paths.empty()) throw InvalidArgument("there is no input file");
  try {
    return read();
  } catch (const InvalidInput& error) {
    throw FileError(input_names(paths) + ": " + error.what());
  } catch (const TooLittleMemory& error) {
    throw TooLittleMemory(input_names(paths) + ": " + error.what());
  } catch (const Unsupported& error) {
    throw Unsupported(input_names(paths) + ": " + error.what());
  }
}

}  // namespace bwtlab::detail
