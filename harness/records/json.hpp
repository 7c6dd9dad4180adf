#pragma once

#include <filesystem>
#include <nlohmann/json.hpp>
#include <optional>
#include <string_view>

#include "harness/run/parameters.hpp"

namespace bwtlab::harness {

using Json = nlohmann::ordered_json;

/// Reads UTF-8 or UTF-16, packed or not, with comments. Throws FileError with the line of a syntax
/// error.
Json read_json(const std::filesystem::path& path, std::uint64_t most_bytes = 1 << 20);

/// Of text that this program wrote or checked. Using it spares other files the parser's templates.
Json parse_json(std::string_view text);

/// Indented, with a final newline. Bytes that are not UTF-8, as in some file names, are replaced.
std::string format_json(const Json& json);

inline Json or_null(std::string_view text) { return text.empty() ? Json() : Json(text); }
template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

/// A whole number is written without a fraction.
Json json_number(double value);
Json json_setting(const Setting& setting);
Json json_settings(const Settings& settings);

}  // namespace bwtlab::harness
