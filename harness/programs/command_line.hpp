#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "harness/records/field.hpp"

namespace bwtlab::harness {

/// What stands for each {NAME}.
using Placeholders = std::map<std::string, std::string>;

/// Puts `values` in place of each {NAME}; {{ and }} are braces. Throws InvalidArgument for another
/// name.
std::string fill_in(const std::string& word, const Placeholders& values);

/// The words of a descriptor's command, with their placeholders.
class CommandLine {
 public:
  /// `folder` is the descriptor's. Beside {here} and the parameters, it may hold `placeholders`.
  CommandLine(const Field& field, std::filesystem::path folder,
              const std::vector<Parameter>& parameters,
              const std::vector<std::string>& placeholders, bool follows_links = false);

  /// Why it cannot be run on this machine, or "".
  std::string obstacle() const;
  /// Whether it depends on that placeholder or parameter.
  bool mentions(const std::string& placeholder) const;
  /// Of the program, and of the {here}/ files among the words: a script counts as its interpreter
  /// does.
  std::string digests() const;

  /// `values`, with {here}, {memory_mib} and the settings where it lacks them.
  Placeholders with_settings(Placeholders values, const Settings& settings) const;
  /// The word {inputs} becomes all of `inputs`.
  std::vector<std::string> arguments(const Placeholders& values, const Settings& settings,
                                     const std::vector<std::string>& inputs = {}) const;

 private:
  /// They are given only if the parameter is set, or `is` that; or with `unless`, only if not.
  struct Words {
    std::vector<std::string> words;
    std::string parameter;
    std::optional<Setting> is;
    bool unless = false;
    /// Another parameter, with which the words are left out all the same.
    std::string except;
  };

  std::optional<std::filesystem::path> executable() const;

  std::filesystem::path folder_;
  std::vector<Words> words_;
  bool follows_links_;
};

}  // namespace bwtlab::harness
