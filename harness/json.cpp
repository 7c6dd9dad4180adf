#include "harness/json.hpp"

#include <fmt/format.h>

#include <cmath>

#include "bwtlab/core/error.hpp"
#include "bwtlab/io/detail/stream.hpp"

namespace bwtlab::harness {

Json read_json(const std::filesystem::path& path, std::uint64_t most_bytes) {
  constexpr int kDeepest = 32;
  const std::string name = detail::input_name(path);
  const auto limit_depth = [&](int depth, Json::parse_event_t, Json&) {
    if (depth <= kDeepest) return true;
    throw FileError(fmt::format("{}: nested deeper than the limit of {}", name, kDeepest));
  };
  std::string text;
  auto stream = detail::decode_unicode(detail::Stream(std::make_shared<detail::InputFile>(path)));
  for (std::string_view bytes = stream.peek(); !bytes.empty(); bytes = stream.peek()) {
    text += bytes;
    stream.skip(bytes.size());
    if (text.size() > most_bytes) {
      throw FileError(fmt::format("{}: longer than the limit of {} bytes", name, most_bytes));
    }
  }
  try {
    return Json::parse(text, limit_depth, true, true);
  } catch (const Json::exception& error) {
    const std::string_view what = error.what();
    throw FileError(fmt::format("{}: not valid JSON: {}", name, what.substr(what.find(' ') + 1)));
  }
}

std::string format_json(const Json& json) {
  return json.dump(1, ' ', false, Json::error_handler_t::replace) + "\n";
}

Json json_number(double value) {
  return value == std::floor(value) ? Json(static_cast<std::int64_t>(value)) : Json(value);
}

Json json_params(const Params& params) {
  Json object = Json::object();
  for (const auto& [name, value] : params) object[name] = json_number(value);
  return object;
}

}  // namespace bwtlab::harness
