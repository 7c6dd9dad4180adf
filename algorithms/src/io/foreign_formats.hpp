// A format that bwtlab does not read. It is recognised so as not to be mistaken for a plain text.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace bwtlab::detail {

struct ForeignFormat {
  std::string_view name;
  /// A regular expression for the start of the decompressed file. It may be empty.
  std::string_view signature;
  /// The format's file extensions, without that of any compression.
  std::string_view endings;
  /// How to get at its sequences, with {0} for the file.
  std::string_view advice;
  bool holds_a_bwt = false;

  /// "this is GenBank: ...", with the advice.
  std::string describe(std::string_view file) const;
};

/// Both give null if there is none.
const ForeignFormat* format_by_signature(std::string_view head);
const ForeignFormat* format_by_ending(const std::filesystem::path& path);

}  // namespace bwtlab::detail
