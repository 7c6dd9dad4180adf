// Reference answers on an integer alphabet, by comparing suffixes. Slow on long repeats.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>
#include <vector>

namespace bwtlab::harness {

using Integers = std::vector<std::uint32_t>;

/// The symbols of a dataset's file, and a last 0. Each 0 ends a string.
Integers read_integers(const std::filesystem::path& file);

inline std::string_view chars_of(const Integers& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(std::uint32_t)};
}

struct SortedIntegers {
  explicit SortedIntegers(const Integers& text);

  Integers suffixes;
  Integers bwt;
  Integers lcp;
};

}  // namespace bwtlab::harness
