#include "bwtlab/io/detail/sidecar.hpp"

#include <fmt/format.h>

#include <limits>
#include <nlohmann/json.hpp>

#include "bwtlab/core/error.hpp"
#include "bwtlab/io/detail/file.hpp"

namespace bwtlab::detail {
namespace {

constexpr std::string_view kFormat = "bwtlab-bwt";

class SidecarReader {
 public:
  SidecarReader(std::string_view json, const std::string& name)
      : name_(name), object_(nlohmann::json::parse(json, nullptr, false)) {
    if (!object_.is_object()) fail("it is not a JSON object");
  }

  [[noreturn]] void fail(std::string_view why) const {
    throw FileError(
        fmt::format("{}: not a valid BWT sidecar: {}; restore it or remove it", name_, why));
  }

  std::uint64_t number(const char* key, std::uint64_t least = 0,
                       std::uint64_t most = std::numeric_limits<std::uint64_t>::max()) const {
    const auto value = object_.find(key);
    if (value == object_.end() || !value->is_number_unsigned() || *value < least || *value > most) {
      fail(fmt::format("'{}' is missing or out of range", key));
    }
    return *value;
  }

  std::string text(const char* key) const {
    const auto value = object_.find(key);
    if (value == object_.end() || !value->is_string()) fail(fmt::format("'{}' is missing", key));
    return *value;
  }

 private:
  const std::string& name_;
  nlohmann::json object_;
};

}  // namespace

std::filesystem::path sidecar_path(const std::filesystem::path& bwt) {
  std::filesystem::path beside = bwt.native() + ".json";
  std::error_code absent;
  if (names_a_descriptor(bwt.native()) || std::filesystem::exists(beside, absent)) return beside;
  return follow_links(bwt).native() + ".json";
}

std::string format_sidecar(const Sidecar& sidecar) {
  nlohmann::ordered_json json = {{"format", kFormat},
                                 {"version", Sidecar::kVersion},
                                 {"kind", to_string(sidecar.kind)},
                                 {"n", sidecar.n},
                                 {"strings", sidecar.strings},
                                 {"terminator", sidecar.terminator},
                                 {"checksum", sidecar.checksum}};
  if (sidecar.terminator_row) json["terminator_row"] = *sidecar.terminator_row;
  return json.dump(2) + "\n";
}

Sidecar parse_sidecar(std::string_view json, const std::string& name) {
  const SidecarReader reader(json, name);
  if (reader.text("format") != kFormat) reader.fail("it describes something else");
  if (const std::uint64_t version = reader.number("version", 1); version > Sidecar::kVersion) {
    throw FileError(
        fmt::format("{}: format version {} is newer than this bwtlab, which reads up to {}", name,
                    version, Sidecar::kVersion));
  }
  const std::string kind = reader.text("kind");
  if (kind != "text" && kind != "collection") reader.fail("'kind' is neither text nor collection");
  Sidecar sidecar;
  sidecar.kind = kind == "text" ? Kind::text : Kind::collection;
  sidecar.n = reader.number("n", 1);
  sidecar.strings = reader.number("strings", 1, sidecar.kind == Kind::text ? 1 : sidecar.n);
  sidecar.terminator = reader.number("terminator", 0, 255);
  sidecar.checksum = reader.text("checksum");
  if (sidecar.strings == 1)
    sidecar.terminator_row = reader.number("terminator_row", 0, sidecar.n - 1);
  return sidecar;
}

}  // namespace bwtlab::detail
