// The BWT of the strings of each level of a Parser.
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

/// No phrase has 2^this symbols.
inline constexpr unsigned kDepthBits = 34;

/// No symbol is 0.
ParseRuns bwt_of_parse(Parse parse);

/// Of the strings that were cut into the phrases of `dictionary`, from the BWT of their parse.
ParseRuns bwt_of_level(Dictionary<std::uint32_t> dictionary, const SortedPhrases& phrases,
                       ParseRuns parse, const Options& options);

/// The same for bytes. Its dictionary is by far the largest, and is sorted by bwt_blockwise.
class LowestLevel {
 public:
  /// It packs the dictionary.
  LowestLevel(Dictionary<std::uint8_t> dictionary, SortedPhrases phrases);

  /// This needs nothing of the levels above.
  void sort(std::uint64_t room, const Options& options);
  /// `runs` is about how many there will be. Throws Unsupported if they outgrow `room`.
  ParsedRuns expand(ParseRuns parse, std::uint64_t room, std::uint64_t runs,
                    const Options& options);

 private:
  void expand_by_walks(const Expansion& expansion, std::uint64_t room, std::uint64_t runs,
                       const Options& options, const Expansion::Take& take);

  SortedPhrases phrases_;
  ByteCounts counts_{};
  // The phrases by turn. If they hold all 256 bytes they can be no collection, and stay as they
  // are.
  std::optional<Text> text_;
  std::optional<Bwt> bwt_;
  std::optional<Dictionary<std::uint8_t>> dictionary_;
  // What the table that is being written may take.
  std::uint64_t table_room_ = ~std::uint64_t{0};
};

/// What LowestLevel::expand needs for a dictionary of DNA.
std::uint64_t least_lowest_bytes(std::uint64_t rows, std::uint64_t phrases,
                                 std::uint64_t parse_runs, std::uint64_t runs);

/// Walks the phrases in the BWT of a dictionary, and marks their rows from `first_row` on.
void mark_rows(const AnyRank& any, const SortedPhrases& phrases, std::uint64_t first_row,
               std::span<std::uint32_t> marks, const Options& options);

}  // namespace bwtlab::detail
