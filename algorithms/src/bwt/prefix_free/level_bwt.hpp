// Builds the BWT of the strings of each level of a Parser.
#pragma once

#include <cstdint>
#include <optional>

#include "bwt/prefix_free/expansion.hpp"
#include "bwt/prefix_free/parse_level.hpp"
#include "rank/any_rank.hpp"
#include "runs/run_table.hpp"

namespace bwtlab::detail {

struct ParsedRuns {
  RunTable table;
  ByteCounts counts;
};

/// Every phrase is shorter than 2^kDepthBits symbols.
inline constexpr unsigned kDepthBits = 34;

/// The parse must not contain the symbol 0.
ParseRuns bwt_of_parse(Parse parse);

/// The BWT of the strings that were parsed into `dictionary`, given the BWT of their parse.
ParseRuns bwt_of_level(Dictionary<std::uint32_t> dictionary, const SortedPhrases& phrases,
                       ParseRuns parse, const Options& options);

/// bwt_of_level for bytes. This dictionary is by far the largest, and bwt_blockwise sorts it.
class LowestLevel {
 public:
  LowestLevel(Dictionary<std::uint8_t> dictionary, SortedPhrases phrases);

  /// Builds the dictionary's BWT, which does not depend on the upper levels.
  void sort(std::uint64_t room, const Options& options);
  /// `runs` estimates the runs of the result. Throws Unsupported if they outgrow `room`.
  ParsedRuns expand(ParseRuns parse, std::uint64_t room, std::uint64_t runs,
                    const Options& options);

 private:
  void expand_by_walks(const Expansion& expansion, std::uint64_t room, std::uint64_t runs,
                       const Options& options, const Expansion::Take& take);

  SortedPhrases phrases_;
  ByteCounts counts_{};
  // The phrases in colex order. If they use all 256 bytes, none is left for a terminator, and
  // `dictionary_` holds them instead.
  std::optional<Text> text_;
  std::optional<Bwt> bwt_;
  std::optional<Dictionary<std::uint8_t>> dictionary_;
  // The bytes that the output table may take.
  std::uint64_t table_room_ = ~std::uint64_t{0};
};

/// What LowestLevel::expand needs for a dictionary of DNA.
std::uint64_t least_lowest_bytes(std::uint64_t rows, std::uint64_t phrases,
                                 std::uint64_t parse_runs, std::uint64_t runs);

/// Stores SortedPhrases::mark for the rows of a dictionary's BWT from `first_row` on, by LF walks.
void mark_rows(const AnyRank& any, const SortedPhrases& phrases, std::uint64_t first_row,
               std::span<std::uint32_t> marks, const Options& options);

}  // namespace bwtlab::detail
