#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace bwtlab::harness {

/// The value of a parameter: a number or a word.
class Setting {
 public:
  Setting() = default;
  template <class Number>
  requires std::is_arithmetic_v<Number> Setting(Number number)
      : value_(static_cast<double>(number)) {}
  Setting(std::string word) : value_(std::move(word)) {}
  Setting(const char* word) : value_(word) {}

  bool is_word() const { return std::holds_alternative<std::string>(value_); }
  /// Throws InvalidArgument for a word.
  double number() const;
  std::uint64_t count() const { return static_cast<std::uint64_t>(std::max(0.0, number())); }
  /// The word, or the number in decimal.
  std::string text() const;
  /// Whether it is neither 0 nor the empty word.
  bool is_set() const { return is_word() ? !text().empty() : number() != 0; }

  bool operator==(const Setting&) const = default;
  bool operator<(const Setting& other) const { return value_ < other.value_; }

 private:
  std::variant<double, std::string> value_;
};

using Settings = std::map<std::string, Setting>;

/// What changes how an entry works, never what it computes, unless it is its task's. It is a number
/// unless it has a `default_word` or names a file.
struct Parameter {
  std::string name;
  std::string help;
  double default_value = 0;
  double least = 0;
  double most = 1e15;
  bool whole = true;
  /// If not empty, the only values allowed.
  std::vector<double> choices;
  /// A parameter that may not be set along with this one.
  std::string excludes;
  std::string default_word;
  /// If not empty, the only words allowed.
  std::vector<std::string> words;
  /// Its word is then a path, and empty by default. Results hold the file's name and digest.
  bool names_a_file = false;
  /// For a task's: how titles show it, with {} for the value. Without {}, it shows unless it is 0.
  std::string shown_as;
  /// For one that is newer than its task: results leave it out while it has its default, and so
  /// agree with older ones.
  bool is_recorded_only_if_changed = false;

  bool is_word() const { return names_a_file || !default_word.empty(); }
  Setting default_setting() const { return is_word() ? default_word : Setting(default_value); }
};

/// A number as users write it. In `memory`, K, M and G are powers of two. Throws InvalidArgument.
double parse_parameter(std::string_view name, std::string_view text);

/// `given` and the defaults of the rest. A word that is given for a number is parsed. Throws
/// InvalidArgument for an unknown name or a bad value, and FileError for a missing file.
Settings with_defaults(const std::vector<Parameter>& parameters, const Settings& given);

/// "batch=4096 bytes=1", leaving out the values that are defaults.
std::string describe_settings(const std::vector<Parameter>& parameters, const Settings& settings);

/// 0 if there is none of that name, or if it is a word.
double number_or_zero(const Settings& settings, const std::string& name);

}  // namespace bwtlab::harness
