#include "harness/programs/command_line.hpp"

#include <unistd.h>

#include "support/process.hpp"
#include "support/sha256.hpp"

namespace bwtlab::harness {
namespace {

namespace fs = std::filesystem;

}  // namespace

std::string fill_in(const std::string& word, const Placeholders& values) {
  std::string filled;
  for (std::size_t at = 0; at < word.size(); ++at) {
    const bool doubled = (word[at] == '{' || word[at] == '}') && word[at + 1] == word[at];
    if (doubled || word[at] != '{') {
      filled += word[doubled ? at++ : at];
      continue;
    }
    const std::size_t end = std::min(word.size(), word.find('}', at));
    const std::string name = word.substr(at + 1, end - at - 1);
    if (end == word.size() || !values.contains(name)) {
      std::vector<std::string> names;
      names.reserve(values.size());
      for (const auto& value : values) names.push_back(value.first);
      throw InvalidArgument(support::unknown_name("placeholder", name, names));
    }
    filled += values.at(name);
    at = end;
  }
  return filled;
}

CommandLine::CommandLine(const Field& field, fs::path folder,
                         const std::vector<Parameter>& parameters,
                         const std::vector<std::string>& placeholders, bool follows_links)
    : folder_(std::move(folder)), follows_links_(follows_links) {
  Placeholders known = {{"here", ""}};
  std::vector<std::string> names;
  for (const std::string& name : placeholders) known[name];
  for (const Parameter& parameter : parameters) known[names.emplace_back(parameter.name)];
  if (known.contains("memory")) known["memory_mib"];
  if (known.contains("threads")) names.emplace_back("threads");
  const auto read_word = [&](const Field& one) {
    std::string word = one.text();
    if (word != "{inputs}") one.checked([&] { fill_in(word, known); });
    return word;
  };
  if (!field.value.is_array()) field.fail("expected a list of words, as no shell splits it");
  words_ = field.each([&](const Field& one) {
    if (!one.value.is_object()) return Words{{read_word(one)}};
    const bool negated = one.has("unless") && !one.has("if");
    one.allow_keys({"if", "unless", "is", "then"});
    Words words{
        one["then"].each(read_word), one[negated ? "unless" : "if"].choice(names), {}, negated};
    if (!negated && one.has("unless")) words.except = one["unless"].choice(names);
    if (!one.has("is")) return words;
    const Settings given = {{words.parameter, one["is"].setting()}};
    words.is = one["is"].checked([&] {
      return (words.parameter == "threads" ? given : with_defaults(parameters, given))
          .at(words.parameter);
    });
    return words;
  });
  if (!words_.front().parameter.empty()) field.fail("it must start with the program");
  field.checked([&] { fill_in(words_.front().words.front(), {{"here", ""}}); });
}

std::optional<fs::path> CommandLine::executable() const {
  const std::string word = fill_in(words_.front().words.front(), {{"here", folder_}});
  auto found =
      support::find_program(word.find('/') == std::string::npos ? word : (folder_ / word).native());
  return found && follows_links_ ? fs::canonical(*found) : found;
}

std::string CommandLine::obstacle() const {
  if (executable()) return "";
  const fs::path word = words_.front().words.front();
  return word.has_parent_path() ? "there is no executable file " + word.native()
                                : "there is no " + word.native() + " on PATH";
}

bool CommandLine::mentions(const std::string& placeholder) const {
  const auto holds_it = [&](const std::string& word) {
    return word.find('{' + placeholder + '}') != std::string::npos;
  };
  return std::any_of(words_.begin(), words_.end(), [&](const Words& own) {
    return own.parameter == placeholder ||
           std::any_of(own.words.begin(), own.words.end(), holds_it);
  });
}

std::string CommandLine::digests() const {
  constexpr std::string_view kHere = "{here}/";
  std::string digests;
  if (const auto program = executable(); program && access(program->c_str(), R_OK) == 0)
    digests += support::sha256_of_file(*program);
  for (const Words& own : words_) {
    for (const std::string& word : own.words) {
      if (!word.starts_with(kHere)) continue;
      const fs::path file = folder_ / word.substr(kHere.size());
      if (std::error_code absent; fs::is_regular_file(file, absent))
        digests += support::sha256_of_file(file);
    }
  }
  return digests;
}

Placeholders CommandLine::with_settings(Placeholders values, const Settings& settings) const {
  values.emplace("here", folder_);
  for (const auto& [name, value] : settings) values.emplace(name, value.text());
  if (settings.contains("memory"))
    values.emplace("memory_mib", std::to_string(settings.at("memory").count() >> 20U));
  return values;
}

std::vector<std::string> CommandLine::arguments(const Placeholders& values,
                                                const Settings& settings,
                                                const std::vector<std::string>& inputs) const {
  std::vector<std::string> arguments;
  for (const auto& [words, parameter, is, unless, except] : words_) {
    if (!except.empty() && settings.at(except).is_set()) continue;
    if (!parameter.empty() &&
        (is ? settings.at(parameter) == *is : settings.at(parameter).is_set()) == unless)
      continue;
    for (const std::string& word : words) {
      if (word == "{inputs}") {
        arguments.insert(arguments.end(), inputs.begin(), inputs.end());
      } else {
        arguments.push_back(fill_in(word, values));
      }
    }
  }
  const std::optional<fs::path> program = executable();
  if (!program) throw Error(obstacle());
  arguments.front() = *program;
  return arguments;
}

}  // namespace bwtlab::harness
