#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "bwtlab/core/error.hpp"
#include "bwtlab/io/file.hpp"
#include "bwtlab/io/file_kinds.hpp"
#include "harness/records/json.hpp"
#include "support/words.hpp"

namespace bwtlab::harness {

/// A value with the keys that lead to it, for messages.
struct Field {
  const Json& value;
  std::string place;

  [[noreturn]] void fail(std::string_view why) const {
    throw FileError(fmt::format("{}{}{}", place, place.empty() ? "" : ": ", why));
  }

  /// Runs a check that knows nothing of files, and gives its complaint this place.
  template <class Check>
  auto checked(Check&& check) const {
    try {
      return check();
    } catch (const Error& error) {
      fail(error.what());
    }
  }

  bool has(const char* key) const { return value.contains(key); }

  Field operator[](const std::string& key) const {
    if (!value.contains(key)) fail(fmt::format("'{}' is missing", key));
    return {value.at(key), place + (place.empty() ? "" : ".") + key};
  }

  std::vector<std::string> keys() const {
    if (!value.is_object()) fail("expected an object");
    std::vector<std::string> names;
    for (const auto& item : value.items()) names.push_back(item.key());
    return names;
  }

  void allow_keys(const std::vector<std::string>& allowed) const {
    for (const std::string& key : keys()) {
      if (std::find(allowed.begin(), allowed.end(), key) != allowed.end()) continue;
      fail(support::unknown_name("key", key, allowed));
    }
  }

  /// Reads each element of a list. A single value is a list of one.
  template <class Read>
  auto each(Read&& read) const {
    std::vector<decltype(read(*this))> items;
    if (!value.is_array()) return decltype(items){read(*this)};
    if (value.empty()) fail("the list is empty");
    for (std::size_t at = 0; at < value.size(); ++at) {
      items.push_back(read(Field{value[at], fmt::format("{}[{}]", place, at)}));
    }
    return items;
  }

  std::string text() const {
    if (!value.is_string()) fail("expected a string");
    return value;
  }

  bool flag() const {
    if (!value.is_boolean()) fail("expected true or false");
    return value;
  }

  std::string choice(const std::vector<std::string>& allowed) const {
    if (std::find(allowed.begin(), allowed.end(), text()) != allowed.end()) return text();
    fail(support::unknown_name("value", text(), allowed));
  }

  std::string text_or(const char* key, const std::string& otherwise) const {
    return has(key) ? (*this)[key].text() : otherwise;
  }
  bool flag_or(const char* key, bool otherwise) const {
    return has(key) ? (*this)[key].flag() : otherwise;
  }
  std::uint64_t count_or(const char* key, std::uint64_t otherwise) const {
    return has(key) ? (*this)[key].count(0) : otherwise;
  }

  /// For the root of a file, before anything else is read.
  void require_version(std::uint64_t newest) const {
    keys();
    if (const std::uint64_t version = (*this)["schema_version"].count(1); version > newest) {
      fail(fmt::format("format version {} is newer than this bwtlab, which reads up to {}", version,
                       newest));
    }
  }

  double number() const {
    if (value.is_string()) return checked([&] { return support::parse_number(text()); });
    if (!value.is_number()) fail("expected a number");
    return value;
  }

  /// A string stays a word, even if it could be read as a number.
  Setting setting() const {
    if (!value.is_string() && !value.is_number()) fail("expected a number or a word");
    return value.is_string() ? Setting(text()) : Setting(number());
  }

  Settings settings() const {
    Settings all;
    for (const std::string& name : keys()) all[name] = (*this)[name].setting();
    return all;
  }

  std::uint64_t count(std::uint64_t least, std::uint64_t most = 1ULL << 48) const {
    const double amount = number();
    if (amount < static_cast<double>(least) || amount > static_cast<double>(most) ||
        amount != std::floor(amount)) {
      fail(fmt::format("expected a whole number from {} to {}", least, most));
    }
    return static_cast<std::uint64_t>(amount);
  }
};

/// Gives `read` the root of a file, and puts the file's name in front of its complaints.
template <class Read>
auto read_fields(const Json& json, const std::filesystem::path& path, Read&& read) {
  try {
    return read(Field{json, ""});
  } catch (const FileError& error) {
    throw FileError(fmt::format("{}: {}", input_name(path), error.what()));
  }
}

/// Runs `read`. If that fails for a file that is of another kind than `wanted`, the error says so.
template <class Read>
auto reading_as(FileKind wanted, const std::filesystem::path& path, Read&& read) {
  try {
    return read();
  } catch (const FileError&) {
    refuse_other_kind(path, wanted);
    throw;
  }
}

}  // namespace bwtlab::harness
