// Names and numbers as users type and read them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "bwtlab/core/error.hpp"

namespace bwtlab::support {

/// "unknown WHAT 'NAME'", then the nearest valid name if one is near, then all of them.
std::string unknown_name(std::string_view what, std::string_view name,
                         const std::vector<std::string>& valid);

/// `names` are in the order of the enumeration. Throws InvalidArgument.
template <class Choice>
Choice choose(std::string_view what, std::string_view name, const std::vector<std::string>& names) {
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) throw InvalidArgument(support::unknown_name(what, name, names));
  return static_cast<Choice>(found - names.begin());
}

/// Throws InvalidArgument if `name` has another value already.
void set_once(std::map<std::string, std::string>& values, const std::string& name,
              const std::string& value);

/// A whole number, optionally times K, M or G for 10^3, 10^6 or 10^9. Throws InvalidArgument.
std::uint64_t parse_count(std::string_view text);

/// A finite decimal number, or a count as above. Throws InvalidArgument.
double parse_number(std::string_view text);

/// Bytes, optionally times K, M, G or T for 2^10 and so on, as in 1.5G or 64MiB. Throws
/// InvalidArgument.
double parse_size(std::string_view text);

/// One character, or 0xNN. Throws InvalidArgument.
std::uint8_t parse_byte(std::string_view text);

/// 7300000 as "7,300,000".
std::string with_commas(std::uint64_t count);

/// The items of a list with commas. A comma belongs to an item for which `is_item` holds, as in a
/// file's name. Empty items are dropped.
std::vector<std::string> split_list(std::string_view list,
                                    const std::function<bool(const std::string&)>& is_item);

/// In KiB, MiB or GiB.
std::string format_bytes(std::uint64_t bytes);

/// Rows of cells in aligned columns. The first `text_columns` go left, the rest right.
std::string format_table(const std::vector<std::vector<std::string>>& rows,
                         std::size_t text_columns);

}  // namespace bwtlab::support
