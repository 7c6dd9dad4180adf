// A name as it must be written to stay plain text in a table of each format.
#pragma once

#include <string>
#include <string_view>

namespace bwtlab::support {

std::string for_markdown(std::string_view name);

/// For pdfLaTeX with no package. A letter that it has no font for becomes its number, as U+6F22.
std::string for_latex(std::string_view name);

/// A spreadsheet would run a name that starts with = or the like, so that gets an apostrophe.
std::string for_csv(std::string_view name);

}  // namespace bwtlab::support
