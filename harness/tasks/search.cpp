#include "harness/tasks/search.hpp"

#include <set>
#include <unordered_map>

#include "harness/answers/plain_arrays.hpp"
#include "harness/tasks/references.hpp"

namespace bwtlab::harness {
namespace {

// Times are given for each query, so the file's own numbers take the place of the defaults.
void measure_pattern_file(Settings& settings) {
  if (!settings.at("patterns").is_set()) return;
  const std::string path = settings.at("patterns").text();
  const std::vector<std::string> patterns = read_patterns(path);
  if (patterns.empty()) throw FileError(path + ": it holds no pattern");
  std::size_t longest = 0;
  for (const std::string& pattern : patterns) longest = std::max(longest, pattern.size());
  settings["queries"] = patterns.size();
  settings["length"] = longest;
}

}  // namespace

Patterns::Patterns(const Text& text, const Settings& settings) {
  if (settings.at("patterns").is_set()) {
    read_ = read_patterns(settings.at("patterns").text());
    views_.assign(read_.begin(), read_.end());
    return;
  }
  const std::uint64_t count = settings.at("queries").count();
  const std::uint64_t length = std::min(settings.at("length").count(), text.size() - 1);
  views_.reserve(count);
  drawn_.resize(count * length);
  for (std::uint64_t query = 0; query < count; ++query) {
    char* const pattern = &drawn_[query * length];
    text.source().read(query_row(query, text.size() - 1 - length),
                       {reinterpret_cast<std::uint8_t*>(pattern), length});
    views_.emplace_back(pattern, length);
  }
}

Task search_task(Task named, Role checksum) {
  named.inputs = {Role::strings};
  named.outputs = {checksum};
  named.parameters = {queries_parameter("how many patterns are drawn from the input", 1e6),
                      {.name = "length",
                       .help = "the symbols in a pattern",
                       .default_value = 32,
                       .least = 1,
                       .shown_as = "patterns of {}"},
                      {.name = "patterns",
                       .help = "a file of patterns in their place: one a line, or Pizza&Chili's",
                       .names_a_file = true,
                       .shown_as = "from {}"}};
  named.complete = measure_pattern_file;
  named.check = [checksum](const Answer& answer) {
    const Settings& settings = answer.settings();
    const Setting& file = settings.at("patterns");
    expect_checksum(answer, checksum,
                    {settings.at("queries").text(), settings.at("length").text(),
                     file.is_set() ? support::sha256_of_file(file.text()) : "drawn"},
                    [&] { return search_checksum(answer.text(), settings, checksum); });
  };
  return named;
}

std::uint64_t search_checksum(const Text& text, const Settings& settings, Role checksum) {
  struct Matches {
    std::uint64_t count = 0;
    Tally positions;
  };
  const Patterns patterns(text, settings);
  std::unordered_map<std::string_view, Matches> matches(2 * patterns.all().size());
  std::set<std::size_t> sizes;
  for (const std::string_view pattern : patterns.all()) {
    matches[pattern];
    sizes.insert(pattern.size());
  }
  const Symbols symbols(text);
  // `clear` counts the symbols since the last terminator before `end`.
  for (std::uint64_t end = 0, clear = 0; end < symbols.size(); ++end) {
    for (auto size = sizes.begin(); size != sizes.end() && *size <= clear; ++size) {
      const auto found = matches.find(as_chars(symbols.bytes().subspan(end - *size, *size)));
      if (found == matches.end()) continue;
      ++found->second.count;
      found->second.positions.add(0, end - *size);
    }
    clear = symbols[end] == Symbols::kTerminator ? 0 : clear + 1;
  }
  Tally counts;
  std::uint64_t positions = 0;
  for (std::uint64_t query = 0; query < patterns.all().size(); ++query) {
    const Matches& own = matches[patterns.all()[query]];
    counts.add(query, own.count);
    positions += (2 * query + 1) * own.positions.sum;
  }
  return checksum == Role::count_checksum ? counts.sum : positions;
}

}  // namespace bwtlab::harness
