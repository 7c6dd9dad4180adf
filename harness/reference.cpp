#include "harness/reference.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>
#include <utility>
#include <vector>

#include "bwtlab/core/detail/sources.hpp"
#include "harness/counted_lf.hpp"
#include "harness/rank_queries.hpp"
#include "support/sha256.hpp"

namespace bwtlab::harness {
namespace {

template <class Values>
std::string digest_of(const Values& values) {
  support::Sha256 digest;
  digest.add(
      {reinterpret_cast<const std::uint8_t*>(values.data()), values.size() * sizeof(values[0])});
  return digest.finish();
}

}  // namespace

std::vector<LcpSample> sample_lcp(const Bwt& bwt) {
  const CountedLf lf(bwt);
  constexpr std::uint64_t kRows = 10'000;
  std::vector<LcpSample> samples = {{0, 0}, {bwt.size() - 1, 0}};
  for (std::uint64_t query = 0; query < std::min(kRows, bwt.size()); ++query)
    samples.push_back({bwt.size() <= kRows ? query : query_row(query, bwt.size() - 1), 0});
  for (auto& [row, value] : samples) {
    if (row == 0) continue;
    for (CountedLf::Step upper = lf.forward(row - 1), lower = lf.forward(row);
         value < LcpSample::kLongestSampled && upper.symbol == lower.symbol &&
         upper.symbol != Symbols::kTerminator;
         ++value) {
      upper = lf.forward(upper.row);
      lower = lf.forward(lower.row);
    }
  }
  return samples;
}

IntegerAnswers sort_integers(const std::vector<std::uint32_t>& text) {
  const auto common = [&](std::uint32_t left, std::uint32_t right) {
    std::uint32_t length = 0;
    while (left != right && text[left + length] == text[right + length]) ++length;
    return length;
  };
  std::vector<std::uint32_t> suffixes(text.size());
  std::iota(suffixes.begin(), suffixes.end(), 0);
  std::sort(suffixes.begin(), suffixes.end(), [&](std::uint32_t left, std::uint32_t right) {
    const std::uint32_t length = common(left, right);
    return text[left + length] < text[right + length];
  });
  std::vector<std::uint32_t> bwt(text.size());
  std::vector<std::uint32_t> lcp(text.size());
  for (std::size_t row = 0; row < text.size(); ++row) {
    bwt[row] = suffixes[row] == 0 ? 0 : text[suffixes[row] - 1];
    lcp[row] = row == 0 ? 0 : common(suffixes[row - 1], suffixes[row]);
  }
  Answers answers{digest_of(bwt), digest_of(lcp), *std::max_element(lcp.begin(), lcp.end())};
  return {std::move(bwt), std::move(answers)};
}

std::uint64_t rank_checksum(const Bwt& bwt, std::uint64_t queries) {
  std::vector<std::pair<std::uint64_t, std::uint64_t>> by_row(queries);
  for (std::uint64_t query = 0; query < queries; ++query) {
    by_row[query] = {query_row(query, bwt.size()), query};
  }
  std::sort(by_row.begin(), by_row.end());

  std::array<std::size_t, 256> code_of{};
  std::vector<std::uint64_t> ranks;
  for (unsigned byte = 0; byte < 256; ++byte) {
    code_of[byte] = ranks.size();
    if (bwt.composition().counts[byte] > 0) ranks.push_back(0);
  }
  const Symbols symbols(bwt);
  std::uint64_t checksum = 0;
  std::uint64_t scanned = 0;
  for (const auto& [row, query] : by_row) {
    for (; scanned < row; ++scanned) {
      if (symbols[scanned] != Symbols::kTerminator) ++ranks[code_of[symbols[scanned]]];
    }
    checksum += answer_weight(query, ranks);
  }
  return checksum;
}

std::uint64_t read_checksum(std::uint64_t n, std::uint64_t queries) {
  std::uint64_t checksum = 0;
  for (std::uint64_t query = 0; query < queries; ++query)
    checksum += word_at(query_row(query, n) / kRowsPerWord) * (2 * query + 1);
  return checksum;
}

SearchChecksums search_checksums(const Text& text, std::uint64_t queries, std::uint64_t length) {
  struct Matches {
    std::uint64_t count = 0;
    Tally positions;
  };
  const Patterns patterns(text, queries, length);
  std::unordered_map<std::string_view, Matches> matches(2 * queries);
  for (const std::string_view pattern : patterns.all()) matches[pattern];
  const Symbols symbols(text);
  const std::size_t size = patterns.all().front().size();
  // `clear` symbols lie before `end` with no terminator among them.
  for (std::uint64_t end = 0, clear = 0; end < symbols.size(); ++end) {
    const auto found =
        clear < size ? matches.end()
                     : matches.find(detail::as_chars(symbols.bytes().subspan(end - size, size)));
    if (found != matches.end()) {
      ++found->second.count;
      found->second.positions.add(0, end - size);
    }
    clear = symbols[end] == Symbols::kTerminator ? 0 : clear + 1;
  }
  Tally counts;
  std::uint64_t positions = 0;
  for (std::uint64_t query = 0; query < queries; ++query) {
    const Matches& own = matches[patterns.all()[query]];
    counts.add(query, own.count);
    positions += (2 * query + 1) * own.positions.sum;
  }
  return {counts.sum, positions};
}

}  // namespace bwtlab::harness
