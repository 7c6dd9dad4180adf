#pragma once

#include <algorithm>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "bwtlab/core/strings.hpp"
#include "bwtlab/io/detail/line_reader.hpp"

namespace bwtlab::detail {

/// One pattern a line, in any encoding and compression that `--as lines` takes. Empty lines are
/// none.
class PatternFile {
 public:
  explicit PatternFile(const std::filesystem::path& path)
      : lines_(decode_unicode(decompress(Stream(std::make_shared<InputFile>(path))))) {}

  /// The next few MiB of patterns for a text of that composition, which last until the next call.
  /// None only at the end. With `sequences`, they lose their spaces as those of FASTA do. Otherwise
  /// they lose only trailing ones that the text lacks.
  std::vector<std::string_view> next(const Composition& text, bool sequences) {
    constexpr std::size_t kBytes = 4 << 20;
    constexpr std::size_t kPatterns = 1 << 17;
    bytes_.clear();
    std::vector<std::size_t> ends = {0};
    while (bytes_.size() < kBytes && ends.size() < kPatterns && !lines_.at_end()) {
      lines_.read_line([&](std::string_view piece) { bytes_ += piece; });
      if (std::exchange(at_start_, false) && sequences && bytes_.find_first_of(">@") == 0)
        lines_.fail("this looks like FASTA or FASTQ, but patterns go one a line");
      drop_spaces(ends.back(), text, sequences);
      if (bytes_.size() > ends.back()) ends.push_back(bytes_.size());
    }
    std::vector<std::string_view> patterns;
    for (std::size_t at = 1; at < ends.size(); ++at)
      patterns.emplace_back(&bytes_[ends[at - 1]], ends[at] - ends[at - 1]);
    return patterns;
  }

 private:
  // From the pattern that starts at `from`, which is the last.
  void drop_spaces(std::size_t from, const Composition& text, bool sequences) {
    // Web pages and spreadsheets leave no-break spaces.
    constexpr std::string_view kNoBreak = "\xC2\xA0";
    const auto pattern = [&] { return std::string_view(bytes_).substr(from); };
    const auto is_space = [&](char byte) {
      return (byte == ' ' || byte == '\t') && text.counts[byte] == 0;
    };
    while (!pattern().empty()) {
      const bool no_break = pattern().ends_with(kNoBreak) && text.counts[0xC2] == 0;
      if (!no_break && !is_space(bytes_.back())) break;
      bytes_.resize(bytes_.size() - (no_break ? kNoBreak.size() : 1));
    }
    if (!sequences) return;
    if (pattern().find('\t', pattern().find_first_not_of(" \t")) != std::string_view::npos)
      lines_.fail("it has several columns, but patterns go one a line: choose one with `cut -f`");
    bytes_.resize(std::remove_if(&bytes_[from], bytes_.data() + bytes_.size(), is_space) -
                  bytes_.data());
  }

  LineReader lines_;
  std::string bytes_;
  bool at_start_ = true;
};

}  // namespace bwtlab::detail
