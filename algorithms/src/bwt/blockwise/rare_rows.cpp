#include "bwt/blockwise/rare_rows.hpp"

#include <algorithm>
#include <numeric>

namespace bwtlab::detail {
namespace {

constexpr unsigned kMostHeld = 7;
constexpr std::uint64_t kRowsForEachRare = 256;

// The rows that the `held` commonest symbols leave.
std::uint64_t rows_beyond(const Composition& composition, unsigned held) {
  ByteCounts counts = composition.counts;
  std::ranges::sort(counts, std::greater());
  return std::accumulate(counts.begin() + held, counts.end(), std::uint64_t{0});
}

// Four are rewritten faster than seven.
unsigned symbols_to_hold(const Composition& composition) {
  if (composition.symbols() <= kMostHeld) return composition.symbols();
  return rows_beyond(composition, 4) <= composition.size() / kRowsForEachRare ? 4 : kMostHeld;
}

}  // namespace

bool RareRows::suits(const Composition& composition) {
  return composition.symbols() < kMostCodes &&
         rows_beyond(composition, kMostHeld) <= composition.size() / kRowsForEachRare;
}

std::uint64_t RareRows::bytes_for(const Composition& composition) {
  return rows_beyond(composition, symbols_to_hold(composition)) * sizeof(std::uint64_t);
}

RareRows::RareRows(const Composition& composition) : has_codes_(composition.symbols() > kMostHeld) {
  const SymbolCodes codes(composition);
  const auto count_of = [&](unsigned code) { return composition.counts[codes.bytes[code]]; };
  std::vector<unsigned> commonest(codes.size() - 1);
  std::iota(commonest.begin(), commonest.end(), 1);
  if (has_codes_) std::ranges::sort(commonest, std::greater(), count_of);
  const unsigned symbols = symbols_to_hold(composition);
  for (const unsigned code : commonest) {
    if (held_codes_ <= symbols) {
      held_[code] = held_codes_++;
    } else {
      rows_[code].reserve(count_of(code));
    }
  }
}

void RareRows::fill(std::uint64_t row, unsigned code) {
  if (is_rare(code)) rows_[code].insert(std::ranges::lower_bound(rows_[code], row), row);
}

void RareRows::insert(std::span<const std::uint64_t> insertions) {
  if (!has_codes_) return;
  // An insertion goes before an old row if it has no more old rows below it.
  const auto old_below = [&](const std::uint64_t& insertion) {
    return Insertion::row(insertion) - (&insertion - insertions.data());
  };
  std::array<std::size_t, kMostCodes> old_sizes;
  for (unsigned code = 0; code < kMostCodes; ++code) {
    old_sizes[code] = rows_[code].size();
    for (std::uint64_t& row : rows_[code])
      row += std::ranges::upper_bound(insertions, row, {}, old_below) - insertions.begin();
  }
  std::uint64_t rare_codes = 0;
  for (unsigned code = 0; code < kMostCodes; ++code)
    rare_codes |= std::uint64_t{is_rare(code)} << code;
  for (const std::uint64_t insertion : insertions) {
    if ((rare_codes >> Insertion::code(insertion) & 1) != 0)
      rows_[Insertion::code(insertion)].push_back(Insertion::row(insertion));
  }
  for (unsigned code = 0; code < kMostCodes; ++code)
    std::ranges::inplace_merge(rows_[code], rows_[code].begin() + old_sizes[code]);
}

std::uint64_t RareRows::rank(unsigned code, std::uint64_t row) const {
  return std::ranges::lower_bound(rows_[code], row) - rows_[code].begin();
}

void RareRows::patch(std::uint64_t first, const SymbolCodes& codes,
                     std::span<std::uint8_t> bytes) const {
  for (unsigned code = 0; has_codes_ && code < kMostCodes; ++code) {
    for (auto row = std::ranges::lower_bound(rows_[code], first);
         row != rows_[code].end() && *row - first < bytes.size(); ++row)
      bytes[*row - first] = codes.bytes[code];
  }
}

}  // namespace bwtlab::detail
