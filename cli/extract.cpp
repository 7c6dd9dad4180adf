#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>

#include "bwtlab/core/error.hpp"
#include "bwtlab/search/fm_index.hpp"
#include "cli/job_command.hpp"
#include "cli/subcommands.hpp"
#include "support/words.hpp"

namespace bwtlab::cli {

namespace {

struct Region {
  std::uint64_t record;
  std::uint64_t from;
  std::uint64_t to;
};

std::optional<std::uint64_t> as_number(std::string_view digits) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
  return error == std::errc() && end == digits.data() + digits.size() ? std::optional(number)
                                                                      : std::nullopt;
}

// A name comes before a number, since chromosomes are often named 1, 2 and so on.
std::optional<std::uint64_t> find_record(const FmIndex& index, std::string_view name) {
  constexpr std::size_t kMostListed = 5;
  std::optional<std::uint64_t> number = as_number(name.substr(name.starts_with('#') ? 1 : 0));
  if (number >= index.composition().strings) number.reset();
  if (number && name.starts_with('#')) return number;
  const RecordNames& names = index.settings().names;
  std::vector<std::uint64_t> named;
  for (std::uint64_t record = 0;
       !name.empty() && record < names.size() && named.size() < kMostListed; ++record) {
    if (names[record] == name) named.push_back(record);
  }
  if (named.size() == 1) return named[0];
  if (named.size() > 1) {
    throw InvalidInput(fmt::format("several records are named '{}'; choose one as #{}", name,
                                   fmt::join(named, " or #")));
  }
  return number;
}

// A name may hold colons itself.
Region find_region(const FmIndex& index, std::string_view text) {
  if (const auto record = find_record(index, text)) return {*record, 0, index.length(*record)};
  const std::size_t colon = text.rfind(':');
  const auto record =
      colon == std::string_view::npos ? std::nullopt : find_record(index, text.substr(0, colon));
  if (!record) {
    throw InvalidInput(
        fmt::format("it has no record '{}'; the first is '{}', and the numbers go from 0 to {}",
                    text.substr(0, colon), index.name(0), index.composition().strings - 1));
  }
  const std::string_view range = text.substr(colon + 1);
  const std::size_t dash = range.find('-');
  const auto from = as_number(range.substr(0, dash));
  const auto to = dash == std::string_view::npos ? std::nullopt : as_number(range.substr(dash + 1));
  if (!from || !to || *from > *to)
    throw InvalidArgument(fmt::format("'{}' is not FROM-TO, with FROM at most TO", range));
  if (*to > index.length(*record)) {
    throw InvalidInput(fmt::format("{} is past the end of record '{}', which has {} symbols", range,
                                   index.name(*record), index.length(*record)));
  }
  return {*record, *from, *to};
}

// Returns how many symbols it printed.
std::uint64_t print_regions(const FmIndex& index, const std::vector<std::string>& texts) {
  constexpr std::uint64_t kPiece = 4 << 20;
  std::vector<Region> regions;
  regions.reserve(texts.size());
  for (const std::string& text : texts) regions.push_back(find_region(index, text));
  std::uint64_t symbols = 0;
  for (const auto& [record, from, to] : regions) {
    for (std::uint64_t first = from; first < to; first += kPiece)
      print(index.extract(record, first, std::min(to, first + kPiece)));
    if (index.composition().kind == Kind::collection || regions.size() > 1) print("\n");
    symbols += to - from;
  }
  return symbols;
}

}  // namespace

void add_extract(Command& program) {
  static JobArguments arguments;
  static std::vector<std::string> regions;
  Command command = program.subcommand("extract", "Print records, or parts of them, from an index",
                                       "bwtlab extract genome.idx chr1:1000-1100");
  command
      .option("INDEX", "FILE", "From `bwtlab index`; - is standard input",
              append_to(arguments.spec.inputs), Need::required)
      .option("REGION", "RECORD[:FROM-TO]",
              "A record's name, or else its number; #N is always a number. All count from 0, and "
              "TO is excluded",
              append_to(regions), Need::required, Count::many);
  add_threads_and_quiet(command, arguments);
  command.action([] {
    const auto start = std::chrono::steady_clock::now();
    const FmIndex index =
        FmIndex::load(arguments.spec.inputs.at(0), {.threads = arguments.spec.threads});
    std::uint64_t symbols = 0;
    harness::naming(arguments.spec.inputs, [&] { symbols = print_regions(index, regions); });
    if (!arguments.quiet)
      print_closing_line("extract", "interleaved", support::with_commas(symbols) + " symbols",
                         start);
  });
}

}  // namespace bwtlab::cli
