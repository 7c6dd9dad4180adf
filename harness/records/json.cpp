#include "harness/records/json.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "bwtlab/core/error.hpp"
#include "bwtlab/io/stream.hpp"

namespace bwtlab::harness {
namespace {

// A first pass that builds nothing. Copying recurses on depth, and an ordered object finds its keys
// one by one and keeps only the last of a name. The parser's own callbacks take quadratic time on a
// list of objects.
class ShapeCheck final : public Json::json_sax_t {
 public:
  explicit ShapeCheck(const std::string& name) : name_(name) {}

  bool start_object(std::size_t) override { return descend(); }
  bool start_array(std::size_t) override { return descend(); }
  bool end_object() override { return ascend(); }
  bool end_array() override { return ascend(); }
  bool key(string_t& key) override {
    constexpr unsigned kMostKeys = 1000;
    if (!keys_.back().insert(key).second)
      throw FileError(fmt::format("{}: an object has the key '{:.200}' twice", name_, key));
    if (keys_.back().size() <= kMostKeys) return true;
    throw FileError(
        fmt::format("{}: an object has more keys than the limit of {}", name_, kMostKeys));
  }
  bool parse_error(std::size_t, const std::string&, const Json::exception& error) override {
    constexpr std::size_t kLongestQuote = 300;
    const std::string_view what = error.what();
    throw FileError(fmt::format("{}: not valid JSON: {}", name_,
                                what.substr(what.find(' ') + 1, kLongestQuote)));
  }

  bool null() override { return true; }
  bool boolean(bool) override { return true; }
  bool number_integer(number_integer_t) override { return true; }
  bool number_unsigned(number_unsigned_t) override { return true; }
  bool number_float(number_float_t, const string_t&) override { return true; }
  bool string(string_t&) override { return true; }
  bool binary(binary_t&) override { return true; }

 private:
  bool descend() {
    constexpr std::size_t kDeepest = 32;
    keys_.emplace_back();
    if (keys_.size() <= kDeepest) return true;
    throw FileError(fmt::format("{}: nested deeper than the limit of {}", name_, kDeepest));
  }
  bool ascend() {
    keys_.pop_back();
    return true;
  }

  const std::string& name_;
  std::vector<std::set<std::string>> keys_;
};

}  // namespace

Json read_json(const std::filesystem::path& path, std::uint64_t most_bytes) {
  const std::string name = input_name(path);
  std::string text;
  auto stream = open_lines(path);
  for (std::string_view bytes = stream.peek(); !bytes.empty(); bytes = stream.peek()) {
    text += bytes;
    stream.skip(bytes.size());
    if (text.size() > most_bytes) {
      throw FileError(fmt::format("{}: longer than the limit of {} bytes", name, most_bytes));
    }
  }
  ShapeCheck check(name);
  Json::sax_parse(std::string_view(text), &check, Json::input_format_t::json, true, true);
  return parse_json(text);
}

Json parse_json(std::string_view text) { return Json::parse(text, nullptr, true, true); }

std::string format_json(const Json& json) {
  return json.dump(1, ' ', false, Json::error_handler_t::replace) + "\n";
}

Json json_number(double value) {
  return value == std::floor(value) && std::abs(value) < 0x1p63
             ? Json(static_cast<std::int64_t>(value))
             : Json(value);
}

Json json_setting(const Setting& setting) {
  return setting.is_word() ? Json(setting.text()) : json_number(setting.number());
}

Json json_settings(const Settings& settings) {
  Json object = Json::object();
  for (const auto& [name, value] : settings) object[name] = json_setting(value);
  return object;
}

}  // namespace bwtlab::harness
