#include "bwt/prefix_free/level_bwt.hpp"

#include <algorithm>

#include "bwt/run_batches/run_batches.hpp"
#include "bwtlab/core/error.hpp"
#include "bwtlab/transform/bwt.hpp"
#include "core/byte_counter.hpp"
#include "core/text_builder.hpp"
#include "core/translate.hpp"
#include "runs/run_writer.hpp"
#include "suffix_array/induced_sort.hpp"

namespace bwtlab::detail {
namespace {

// Limits the passes of expand_by_walks, each of which walks the whole dictionary.
constexpr std::uint64_t kMostWalks = 16;

// A collection as one integer text. String i ends with i, and symbols are shifted above those.
class JoinedStrings {
 public:
  JoinedStrings(std::uint64_t rows, std::uint32_t strings) : text_(rows), strings_(strings) {
    if (rows >> 31 != 0) throw Unsupported("a dictionary of integers has 2^31 symbols or more");
  }

  void add(std::uint32_t symbol) {
    text_[size_++] = strings_ + symbol;
    largest_ = std::max(largest_, symbol);
  }
  void end_string() { text_[size_++] = ended_++; }

  Buffer<std::uint32_t> suffixes() const {
    Buffer<std::uint32_t> sorted(size_);
    sort_suffixes(text_, strings_ + largest_ + 1, sorted);
    return sorted;
  }
  // The symbol before `suffix`, or 0 for a terminator.
  std::uint32_t before(std::uint32_t suffix) const {
    return suffix == 0 ? 0 : std::max(text_[suffix - 1], strings_) - strings_;
  }
  // The text's memory, for reuse once the symbols are no longer needed.
  std::span<std::uint32_t> cells() { return text_; }

 private:
  Buffer<std::uint32_t> text_;
  std::uint32_t strings_;
  std::uint32_t size_ = 0;
  std::uint32_t ended_ = 0;
  std::uint32_t largest_ = 0;
};

// A symbol's code is the symbol plus `offset`.
template <class Symbol>
void expand_by_sorting(Dictionary<Symbol> dictionary, std::uint32_t offset,
                       const SortedPhrases& phrases, const Expansion& expansion, unsigned threads,
                       const Expansion::Take& take) {
  JoinedStrings joined(dictionary.rows(), dictionary.size());
  for (const SortedPhrases::ColexPhrase& phrase : phrases.colex) {
    for (const Symbol symbol : dictionary[phrase.number]) joined.add(symbol + offset);
    joined.end_string();
  }
  dictionary = Dictionary<Symbol>(0);
  Buffer<std::uint32_t> rows = joined.suffixes();
  Buffer<std::uint32_t> codes(rows.size());
  for (std::size_t row = 0; row < rows.size(); ++row) codes[row] = joined.before(rows[row]);
  const std::span<std::uint32_t> cells = joined.cells();
  for (std::uint64_t at = cells.size(), colex_rank = 0, length = 0; at-- > 0; ++length) {
    if (cells[at] < phrases.colex.size()) {
      colex_rank = cells[at];
      length = 0;
    }
    cells[at] = phrases.mark(colex_rank, length);
  }
  for (std::uint32_t& row : rows) row = cells[row];
  joined = {0, 0};
  expansion.expand(rows, codes.data(), true, threads, take);
}

}  // namespace

ParseRuns bwt_of_parse(Parse parse) {
  JoinedStrings joined(parse.size(), parse.ends.size());
  for (std::uint64_t at = 0; const std::uint64_t end : parse.ends) {
    for (; at < end; ++at) joined.add(parse.symbols[at]);
    joined.end_string();
  }
  parse = Parse();
  Buffer<std::uint32_t> rows = joined.suffixes();
  for (std::uint32_t& row : rows) row = joined.before(row);
  ParseRuns runs;
  for (const std::uint32_t symbol : rows) runs.add(symbol, 1);
  return runs;
}

ParseRuns bwt_of_level(Dictionary<std::uint32_t> dictionary, const SortedPhrases& phrases,
                       ParseRuns parse, const Options& options) {
  ParseRuns runs;
  expand_by_sorting(std::move(dictionary), 0, phrases, Expansion(phrases, std::move(parse)),
                    options.thread_count(), [&](std::span<const Expansion::CodeRun> some) {
                      for (const auto& [code, length] : some) runs.add(code, length);
                    });
  return runs;
}

LowestLevel::LowestLevel(Dictionary<std::uint8_t> dictionary, SortedPhrases phrases)
    : phrases_(std::move(phrases)) {
  constexpr std::size_t kPiece = 64 << 10;
  for (Bytes rest = dictionary.symbols(); !rest.empty();
       rest = rest.subspan(std::min(kPiece, rest.size())))
    add_byte_counts(rest.first(std::min(kPiece, rest.size())), counts_);
  const SymbolCodes codes({.counts = counts_});
  for (std::uint32_t& symbol : phrases_.last_owned) symbol = codes.of_byte[symbol];
  if (!unused_byte(counts_)) {
    dictionary_ = std::move(dictionary);
    return;
  }
  constexpr std::size_t kLookahead = 8;
  TextBuilder builder;
  for (std::size_t colex_rank = 0; colex_rank < phrases_.colex.size(); ++colex_rank) {
    __builtin_prefetch(
        dictionary[phrases_.colex[std::min(colex_rank + kLookahead, phrases_.colex.size() - 1)]
                       .number]
            .data());
    builder.append(dictionary[phrases_.colex[colex_rank].number]);
    builder.end_string();
  }
  text_ = builder.finish(Kind::collection, {});
}

std::uint64_t least_lowest_bytes(std::uint64_t rows, std::uint64_t phrases,
                                 std::uint64_t parse_runs, std::uint64_t runs) {
  constexpr unsigned kBases = 5;
  const std::uint64_t marks = std::max(rows / kMostWalks, 2 * phrases);
  return rows + 5 * marks + 44 * phrases + 16 * parse_runs + RunTable::bytes_for(kBases, 0, runs);
}

void LowestLevel::sort(std::uint64_t room, const Options& options) {
  if (!text_) return;
  options.begin_phase("sort");
  const Composition whole = text_->composition();
  const Options quiet{.threads = options.threads};
  const std::uint64_t held = whole.size() + whole.strings * (sizeof(SortedPhrases::ColexPhrase) +
                                                             2 * sizeof(std::uint32_t));
  std::uint64_t k = default_block_size(whole);
  while (k > whole.size() / 512 + 1 && held + bwt_blockwise_bytes(whole, quiet, k) > room)
    k -= k / 8 + 1;
  bwt_ = bwt_blockwise(*text_, quiet, k);
  text_.reset();
  return_freed_memory();
}

void LowestLevel::expand_by_walks(const Expansion& expansion, std::uint64_t room,
                                  std::uint64_t runs, const Options& options,
                                  const Expansion::Take& take) {
  const Bwt& bwt = bwt_.value();
  const Composition& whole = bwt.composition();
  const std::uint64_t rows = whole.size();
  const Options quiet{.threads = options.threads};
  const auto left_beside = [&](std::uint64_t bytes) {
    return room - std::min(room, expansion.size_in_bytes() + bytes);
  };
  const AnyRank rank = build_rank(bwt, quiet);
  options.begin_phase("expand");
  // The group of the empty suffix has a row for every phrase, and must fit.
  constexpr std::uint64_t kBytesARow = sizeof(std::uint32_t) + 1;
  constexpr std::uint64_t kAlwaysInOnePass = 12 << 20;
  const std::uint64_t held = 2 * packed_bytes(whole);
  const std::uint64_t fitting =
      left_beside(held + RunTable::bytes_for(whole.symbols(), 0, runs)) / kBytesARow;
  const std::uint64_t wanted =
      std::min(fitting, std::max(kAlwaysInOnePass, rows / 3 + whole.strings));
  Buffer<std::uint32_t> marks(
      std::min(rows, std::max({wanted, rows / kMostWalks, 2 * whole.strings})));
  Buffer<std::uint8_t> codes(marks.size());
  table_room_ = left_beside(held + kBytesARow * marks.size());
  ByteTable code_of{};
  std::ranges::copy(SymbolCodes(whole).of_byte, code_of.begin());
  for (std::uint64_t first = 0; first < rows;) {
    const std::span own(marks.data(), std::min(marks.size(), rows - first));
    mark_rows(rank, phrases_, first, own, quiet);
    bwt.source().read(first, {codes.data(), own.size()});
    translate_bytes({codes.data(), own.size()}, code_of);
    first += expansion.expand(own, codes.data(), first + own.size() == rows, options.thread_count(),
                              take);
    options.report_progress(first, rows);
  }
}

ParsedRuns LowestLevel::expand(ParseRuns parse, std::uint64_t room, std::uint64_t runs,
                               const Options& options) {
  const SymbolCodes codes({.counts = counts_});
  ParsedRuns built{RunTable(codes.size() - 1), {}};
  RunWriter writer(built.table);
  std::uint64_t rows = 0;
  const auto take = [&](std::span<const Expansion::CodeRun> some) {
    for (const auto& [code, length] : some) {
      writer.add(code, length);
      rows += length;
    }
    if (built.table.size_in_bytes() > table_room_) throw_too_many_runs(rows);
  };
  const Expansion expansion(phrases_, std::move(parse));
  if (dictionary_) {
    expand_by_sorting(std::move(*dictionary_), 1, phrases_, expansion, options.thread_count(),
                      take);
  } else {
    expand_by_walks(expansion, room, runs, options, take);
  }
  writer.finish_table();
  for (unsigned code = 1; code < codes.size(); ++code)
    built.counts[codes.bytes[code]] = built.table.count(code);
  // A symbol may have occurred only in a string that Parser::take_back removed.
  if (Composition{.counts = built.counts}.symbols() + 1 < codes.size())
    built.table = recoded(built.table, counts_, built.counts);
  return built;
}

}  // namespace bwtlab::detail
