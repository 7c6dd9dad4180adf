#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "bwtlab/core/alphabet.hpp"
#include "core/insertion.hpp"

namespace bwtlab::detail {

/// The rows of a growing BWT whose symbols are too rare for a code in its planes, such as the few
/// IUPAC codes of a genome.
class RareRows {
 public:
  /// The most codes, with the terminator's, of a text that has rare ones.
  static constexpr unsigned kMostCodes = 64;
  /// The code in the planes for each of the text. It is 0 for a rare one, as for a terminator.
  using Held = std::array<std::uint8_t, kMostCodes>;

  /// Whether at most seven symbols make up all but one row in 256.
  static bool suits(const Composition& composition);
  static std::uint64_t bytes_for(const Composition& composition);

  explicit RareRows(const Composition& composition);

  const Held& held() const { return held_; }
  unsigned held_codes() const { return held_codes_; }
  bool has_codes() const { return has_codes_; }
  bool is_rare(unsigned code) const { return code != 0 && held_[code] == 0; }

  /// Each takes note of a rare code only.
  void fill(std::uint64_t row, unsigned code);
  void insert(std::span<const std::uint64_t> insertions);

  std::uint64_t count(unsigned code) const { return rows_[code].size(); }
  std::uint64_t rank(unsigned code, std::uint64_t row) const;
  /// Puts their symbols among those of the rows from `first`.
  void patch(std::uint64_t first, const SymbolCodes& codes, std::span<std::uint8_t> bytes) const;

 private:
  Held held_{};
  unsigned held_codes_ = 1;
  bool has_codes_;
  // Ascending, for each code.
  std::array<std::vector<std::uint64_t>, kMostCodes> rows_;
};

}  // namespace bwtlab::detail
