#include "support/markup.hpp"

#include <fmt/format.h>

#include <fstream>
#include <map>
#include <vector>

#include "support/folders.hpp"

namespace bwtlab::support {
namespace {

char shown_letter(unsigned char letter) {
  return letter < ' ' || letter == 0x7F ? '?' : static_cast<char>(letter);
}

// Of UTF-8. A byte that belongs to no letter comes alone.
std::vector<std::string_view> letters_of(std::string_view text) {
  std::vector<std::string_view> letters;
  while (!text.empty()) {
    std::size_t size = 1;
    while ((text[0] & 0xC0) == 0xC0 && size < text.size() && (text[size] & 0xC0) == 0x80) ++size;
    letters.push_back(text.substr(0, size));
    text.remove_prefix(size);
  }
  return letters;
}

unsigned code_point(std::string_view letter) {
  unsigned code = letter[0] & 0x7F >> std::min<std::size_t>(letter.size(), 7);
  for (const char byte : letter.substr(1)) code = code << 6 | (byte & 0x3F);
  return code;
}

// The tables that plots/ writes follow the same file, which describes itself.
std::map<std::string, std::string, std::less<>> read_spellings() {
  const std::filesystem::path path = share_folder() / "plots/bwtlab_plots/latex_letters.txt";
  std::ifstream lines(path);
  if (!lines) throw_system_error(path.native(), "open");
  std::map<std::string, std::string, std::less<>> spellings;
  for (std::string line; std::getline(lines, line);) {
    const std::size_t tab = line.find('\t');
    if (tab == std::string::npos) continue;
    for (const std::string_view letter : letters_of(std::string_view(line).substr(0, tab))) {
      std::string& spelling = spellings[std::string(letter)] = line.substr(tab + 1);
      if (const std::size_t at = spelling.find('@'); at != std::string::npos)
        spelling.replace(at, 1, letter);
    }
  }
  return spellings;
}

}  // namespace

std::string for_markdown(std::string_view name) {
  std::string text;
  for (const char letter : name) {
    if (std::string_view(R"(\`*_[]<>|~&#$!@)").find(letter) != std::string_view::npos) text += '\\';
    text += shown_letter(letter);
  }
  return text;
}

std::string for_latex(std::string_view name) {
  static const std::map<std::string, std::string, std::less<>> kSpellings = read_spellings();
  std::string text;
  for (const std::string_view letter : letters_of(name)) {
    if (const auto found = kSpellings.find(letter); found != kSpellings.end()) {
      text += found->second;
    } else if (letter.size() > 1) {
      text += fmt::format("U+{:04X}", code_point(letter));
    } else {
      text += (letter[0] & 0x80) == 0 ? shown_letter(letter[0]) : '?';
    }
  }
  return text;
}

std::string for_csv(std::string_view name) {
  std::string text = name.find_first_of("=+-@") == 0 ? "'" : "";
  for (const char letter : name) text.append(letter == '"' ? 2 : 1, shown_letter(letter));
  return text.find_first_of(",\"") == std::string::npos ? text : '"' + text + '"';
}

}  // namespace bwtlab::support
