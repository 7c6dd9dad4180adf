#include "harness/tasks/mem.hpp"

#include "baselines/divsufsort.hpp"
#include "harness/tasks/references.hpp"

namespace bwtlab::harness {
namespace {

// The end of the longest match never decreases as its start increases. A match is super-maximal
// exactly where that end increases, and binary search finds those starts.
class PlainMatcher {
 public:
  PlainMatcher(const Text& text, std::uint64_t least) : symbols_(text.str()), least_(least) {
    symbols_.pop_back();
    if (is_nucleotides(text.composition()))
      symbols_ += static_cast<char>(text.composition().terminator) + reverse_complement(symbols_);
    suffixes_ = baselines::divsufsort_suffixes(symbols_);
  }

  void add_matches(std::uint64_t query, std::string_view read, Tally& tally) const {
    if (read.size() < least_) return;
    const auto report = [&](std::uint64_t start, std::uint64_t end) {
      if (end - start >= least_)
        add_match(tally, query, start, end, count(read.substr(start, end - start)));
    };
    struct Reach {
      std::uint64_t start;
      std::uint64_t end;
    };
    const auto reach_of = [&](std::uint64_t start) {
      return Reach{start, start + longest_prefix(read.substr(start))};
    };
    std::vector<std::pair<Reach, Reach>> open = {{reach_of(0), reach_of(read.size() - least_)}};
    report(0, open[0].first.end);
    while (!open.empty()) {
      const auto [low, high] = open.back();
      open.pop_back();
      if (low.end == high.end || high.end < low.start + 1 + least_) continue;
      if (high.start == low.start + 1) {
        report(high.start, high.end);
        continue;
      }
      const Reach middle = reach_of((low.start + high.start) / 2);
      open.insert(open.end(), {{low, middle}, {middle, high}});
    }
  }

 private:
  auto cut_to(std::size_t length) const {
    return [this, length](std::int32_t position) {
      return std::string_view(symbols_).substr(position, length);
    };
  }

  std::uint64_t count(std::string_view piece) const {
    const auto cut = cut_to(piece.size());
    return std::ranges::upper_bound(suffixes_, piece, {}, cut) -
           std::ranges::lower_bound(suffixes_, piece, {}, cut);
  }

  std::uint64_t longest_prefix(std::string_view piece) const {
    const auto cut = cut_to(piece.size());
    const auto common = [&](std::int32_t position) -> std::uint64_t {
      return std::ranges::mismatch(piece, cut(position)).in1 - piece.begin();
    };
    const auto above = std::ranges::lower_bound(suffixes_, piece, {}, cut);
    return std::max(above == suffixes_.end() ? 0 : common(*above),
                    above == suffixes_.begin() ? 0 : common(above[-1]));
  }

  std::string symbols_;
  std::uint64_t least_;
  std::vector<std::int32_t> suffixes_;
};

void check_mem(const Answer& answer) {
  std::vector<std::string> values;
  for (const char* name : {"queries", "length", "errors", "min_length"})
    values.push_back(answer.settings().at(name).text());
  expect_checksum(answer, mem_role(), values,
                  [&] { return mem_checksum(answer.text(), answer.settings()); });
}

[[gnu::init_priority(kFirstTask + 20)]] const TaskRegistration kMemTask({
    .name = "mem",
    .outputs = {mem_role()},
    .parameters = {queries_parameter("how many reads are drawn from the input", 1e5),
                   {.name = "length",
                    .help = "the symbols in a read",
                    .default_value = 150,
                    .least = 1,
                    .shown_as = "reads of {}"},
                   {.name = "errors",
                    .help = "the most symbols that are changed in a read",
                    .default_value = 3,
                    .most = 1000,
                    .shown_as = "up to {} errors"},
                   {.name = "min_length",
                    .help = "the shortest match that counts",
                    .default_value = 19,
                    .least = 1,
                    .shown_as = "matches from {}"}},
    .inputs = {Role::strings},
    .summary = "the super-maximal exact matches of reads, in DNA on either strand",
    .check = check_mem,
});

}  // namespace

DrawnReads::DrawnReads(const Text& text, const Settings& settings) {
  const Composition& whole = text.composition();
  std::string alphabet;
  for (unsigned byte = 0; byte < 256; ++byte) {
    if (whole.counts[byte] > 0) alphabet += static_cast<char>(byte);
  }
  const std::uint64_t count = settings.at("queries").count();
  const std::uint64_t length =
      alphabet.empty() ? 0 : std::min(settings.at("length").count(), text.size() - 1);
  const std::uint64_t kinds = settings.at("errors").count() + 1;
  const bool has_two_strands = is_nucleotides(whole);
  drawn_.reserve(count * length);
  for (std::uint64_t query = 0; query < count; ++query) {
    std::string read(length, '\0');
    text.source().read(query_row(query, text.size() - 1 - length),
                       {reinterpret_cast<std::uint8_t*>(read.data()), length});
    if (whole.strings > 1 && length > 0)
      std::ranges::replace(read, static_cast<char>(whole.terminator), alphabet[0]);
    std::uint64_t random = scrambled(~query);
    for (std::uint64_t error = 0; error < query % kinds && alphabet.size() > 1; ++error) {
      char& symbol = read[(random = scrambled(random)) % length];
      const std::size_t step = 1 + (random >> 32) % (alphabet.size() - 1);
      symbol = alphabet[(alphabet.find(symbol) + step) % alphabet.size()];
    }
    drawn_ += has_two_strands && scrambled(random) % 2 == 1 ? reverse_complement(read) : read;
  }
  for (std::uint64_t query = 0; query < count; ++query)
    views_.push_back(std::string_view(drawn_).substr(query * length, length));
}

std::uint64_t mem_checksum(const Text& text, const Settings& settings) {
  const DrawnReads reads(text, settings);
  const PlainMatcher matcher(text, settings.at("min_length").count());
  Tally tally;
  for (std::uint64_t query = 0; const std::string_view read : reads.all())
    matcher.add_matches(query++, read, tally);
  return tally.sum;
}

}  // namespace bwtlab::harness
