#include "support/words.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>
#include <utility>

#include "bwtlab/core/error.hpp"

namespace bwtlab::support {
namespace {

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char symbol : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t at = 1; at < row.size(); ++at) {
      const std::size_t replaced = diagonal + (symbol == to[at - 1] ? 0 : 1);
      diagonal = std::exchange(row[at], std::min({replaced, row[at] + 1, row[at - 1] + 1}));
    }
  }
  return row.back();
}

template <class Number, class... Base>
bool parse_whole(std::string_view text, Number& number, Base... base) {
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number, base...);
  return error == std::errc() && end == text.end();
}

// Removes a trailing K, M or G and returns what it multiplies by.
std::uint64_t take_multiplier(std::string_view& text) {
  const std::size_t unit = text.empty() ? 6 : std::string_view("kKmMgG").find(text.back());
  if (unit >= 6) return 1;
  text.remove_suffix(1);
  return unit < 2 ? 1'000 : unit < 4 ? 1'000'000 : 1'000'000'000;
}

}  // namespace

std::string unknown_name(std::string_view what, std::string_view name,
                         const std::vector<std::string>& valid) {
  constexpr std::size_t kLongestQuote = 200;
  name = name.substr(0, kLongestQuote);
  std::string message = fmt::format("unknown {} '{}'", what, name);
  if (valid.empty()) return message + "; there is none to choose from";
  const auto nearest = std::min_element(valid.begin(), valid.end(), [&](auto& left, auto& right) {
    return edit_distance(name, left) < edit_distance(name, right);
  });
  const bool near = 2 * edit_distance(name, *nearest) <= std::max(name.size(), nearest->size());
  message += near ? fmt::format("; did you mean '{}'?", *nearest) : ".";
  return fmt::format("{} Choose from: {}", message, fmt::join(valid, ", "));
}

void set_once(std::map<std::string, std::string>& values, const std::string& name,
              const std::string& value) {
  const std::string& first = values.try_emplace(name, value).first->second;
  if (first != value)
    throw InvalidArgument(
        fmt::format("{} is given twice, as '{}' and as '{}'", name, first, value));
}

std::uint64_t parse_count(std::string_view text) {
  std::string_view digits = text;
  const std::uint64_t multiplier = take_multiplier(digits);
  std::uint64_t count = 0;
  if (!parse_whole(digits, count) || __builtin_mul_overflow(count, multiplier, &count)) {
    throw InvalidArgument(fmt::format("'{}' is not a count such as 5000, 20K or 3M", text));
  }
  return count;
}

double parse_number(std::string_view text) {
  std::string_view digits = text;
  const auto multiplier = static_cast<double>(take_multiplier(digits));
  double number = 0;
  if (!parse_whole(digits, number) || !std::isfinite(number * multiplier)) {
    throw InvalidArgument(fmt::format("'{}' is not a number", text));
  }
  return number * multiplier;
}

double parse_size(std::string_view text) {
  std::string_view digits = text;
  for (const std::string_view bytes : {"iB", "B", "b"}) {
    if (digits.ends_with(bytes)) digits.remove_suffix(bytes.size());
  }
  const std::size_t unit = digits.empty() ? 8 : std::string_view("kKmMgGtT").find(digits.back());
  if (unit < 8) digits.remove_suffix(1);
  double size = 0;
  if (!parse_whole(digits, size) || !(size > 0 && size < 1e15)) {
    throw InvalidArgument(fmt::format("'{}' is not a size such as 500M or 1.5G", text));
  }
  return std::ceil(std::ldexp(size, unit < 8 ? 10 * static_cast<int>(unit / 2 + 1) : 0));
}

std::uint8_t parse_byte(std::string_view text) {
  if (text.size() == 1) return text.front();
  std::uint8_t byte = 0;
  if ((text.starts_with("0x") || text.starts_with("0X")) && parse_whole(text.substr(2), byte, 16)) {
    return byte;
  }
  throw InvalidArgument(fmt::format("'{}' is neither one character nor a byte such as 0x24", text));
}

std::string with_commas(std::uint64_t count) {
  std::string digits = std::to_string(count);
  for (std::size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, ",");
  return digits;
}

std::vector<std::string> split_list(std::string_view list,
                                    const std::function<bool(const std::string&)>& is_item) {
  std::vector<std::string> items;
  while (!list.empty()) {
    std::string item(list);
    while (item.find(',') != std::string::npos && !is_item(item)) item.erase(item.rfind(','));
    list.remove_prefix(std::min(list.size(), item.size() + 1));
    if (!item.empty()) items.push_back(std::move(item));
  }
  return items;
}

std::string format_bytes(std::uint64_t bytes) {
  const double kibibytes = static_cast<double>(bytes) / 1024;
  if (kibibytes < 1024) return fmt::format("{:.0f} KiB", kibibytes);
  if (kibibytes < 10 << 20) return fmt::format("{:.1f} MiB", kibibytes / 1024);
  return fmt::format("{:.1f} GiB", kibibytes / (1 << 20));
}

std::string format_table(const std::vector<std::vector<std::string>>& rows,
                         std::size_t text_columns) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) widths.resize(std::max(widths.size(), row.size()));
  for (const auto& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      widths[column] = std::max(widths[column], row[column].size());
    }
  }
  std::string table;
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t column = 0; column < row.size(); ++column) {
      line += column < text_columns ? fmt::format("{:<{}}  ", row[column], widths[column])
                                    : fmt::format("{:>{}}  ", row[column], widths[column]);
    }
    table += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  }
  return table;
}

}  // namespace bwtlab::support
