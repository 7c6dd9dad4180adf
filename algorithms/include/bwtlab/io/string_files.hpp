// Reading strings with all the choices that the commands have.
#pragma once

#include "bwtlab/io/files.hpp"

namespace bwtlab {

struct FoundStrings {
  Composition composition;
  /// Of each file, as given or as guessed.
  std::vector<InputFormat> formats;
  std::uint64_t empty_strings = 0;
  /// The first word of each header, if they are kept. With both strands, each comes twice.
  RecordNames names;
  /// What the packed strings would have taken beyond their limit. Unless it is 0, their Text has
  /// its composition but cannot be read.
  std::uint64_t bytes_not_held = 0;
};

/// The first four fields are as for read_text. Of what the functions that take it throw, only
/// FileError names the files.
struct StringFiles {
  std::vector<std::filesystem::path> paths;
  std::optional<InputFormat> format;
  std::optional<std::uint8_t> terminator;
  Warn warn;
  bool keeps_names = false;
  Strands strands = Strands::forward;
  /// By default it is told from the symbols.
  std::optional<bool> is_dna;
  /// That of the index which they will be added to, if there is one.
  std::optional<Composition> joined;
  /// For a caller that takes BWTs too: without a format, bytes that may be one throw FileError.
  bool refuses_bwt = false;
  /// Reading fills it.
  FoundStrings found;
};

struct Config;

/// It holds no more than Config::memory allows. A second thread unpacks compressed files.
Text read_strings(StringFiles& files, const Config& config);

}  // namespace bwtlab
