#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "bwtlab/core/strings.hpp"

namespace bwtlab::detail {

/// What `X.json` says of the BWT in `X`.
struct Sidecar {
  static constexpr std::uint64_t kVersion = 1;

  std::uint64_t n = 0;
  std::uint64_t strings = 0;
  std::uint8_t terminator = 0;
  Kind kind = Kind::text;
  std::string checksum;
  std::optional<std::uint64_t> terminator_row;
};

/// For a symbolic link that has none of its own, that of the file it leads to.
std::filesystem::path sidecar_path(const std::filesystem::path& bwt);
std::string format_sidecar(const Sidecar& sidecar);
/// Throws FileError, naming `name`, if it is damaged or comes from a newer release.
Sidecar parse_sidecar(std::string_view json, const std::string& name);

}  // namespace bwtlab::detail
