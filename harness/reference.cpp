#include "harness/reference.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <unordered_map>
#include <utility>
#include <vector>

#include "bwtlab/core/detail/sources.hpp"
#include "bwtlab/core/error.hpp"
#include "harness/plain_arrays.hpp"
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

template <class Index>
std::string document_digest(const Symbols& text, const Buffer<Index>& suffixes,
                            std::uint64_t first_strings) {
  std::uint64_t cut = 0;
  while (first_strings > 0) first_strings -= text[cut++] == Symbols::kTerminator ? 1 : 0;
  std::string digits(text.size(), '0');
  for (std::uint64_t row = 0; row < text.size(); ++row)
    digits[row] = suffixes[row] < cut ? '0' : '1';
  return digest_of(digits);
}

template <class Index>
std::string plcp_digest(const Buffer<Index>& plcp) {
  std::vector<std::uint8_t> bytes((2 * plcp.size() + 7) / 8);
  for (std::uint64_t position = 0; position < plcp.size(); ++position) {
    const std::uint64_t bit = 2 * position + plcp[position];
    bytes[bit / 8] |= 1 << bit % 8;
  }
  return digest_of(bytes);
}

// A scan to the left counts in `opens` the nodes that start at each row, and one to the right
// writes.
template <class Index>
std::string topology_digest(const Buffer<Index>& lcp, Buffer<Index>& opens) {
  const std::uint64_t n = lcp.size();
  OpenNodes leftward;
  for (std::uint64_t row = n - 1; row > 0; --row) opens[row] = leftward.pass(lcp[row]);
  opens[0] = leftward.size();
  std::vector<std::uint8_t> bytes;
  std::uint64_t bits = 0;
  const auto append = [&](std::uint64_t count, unsigned bit) {
    for (; count > 0; --count, ++bits) {
      if (bits % 8 == 0) bytes.push_back(0);
      bytes.back() |= bit << bits % 8;
    }
  };
  OpenNodes rightward;
  for (std::uint64_t row = 0; row < n; ++row) {
    append(opens[row] + std::uint64_t{1}, 1);
    append(1 + (row + 1 < n ? rightward.pass(lcp[row + 1]) : rightward.size()), 0);
  }
  return digest_of(bytes);
}

template <class Index>
Answers answers_from(const Symbols& text, const Symbols& bwt, std::uint64_t strings) {
  const std::uint64_t n = text.size();
  Buffer<Index> suffixes = suffix_array<Index>(text, bwt, strings);
  Answers answers{.sa_digest = digest_of(suffixes),
                  .da_digest = document_digest(text, suffixes, strings / 2)};
  Buffer<Index> by_position(n);
  for (std::uint64_t row = 0; row < n; ++row) by_position[suffixes[row]] = row;
  answers.inverse_sa_digest = digest_of(by_position);
  answers.sample_checksum = sample_checksum(n, [&](std::uint64_t row) { return suffixes[row]; });

  fill_plcp(text, suffixes, by_position);
  answers.longest_lcp = *std::max_element(by_position.begin(), by_position.end());
  answers.plcp_digest = plcp_digest(by_position);
  for (Index& value : suffixes) value = by_position[value];
  answers.lcp_digest = digest_of(suffixes);
  answers.topology_digest = topology_digest(suffixes, by_position);
  answers.bwt_digest = digest_of(bwt.bytes());
  return answers;
}

}  // namespace

Answers certify(const Text& text, const Bwt& bwt) {
  require_transform(text.size() == bwt.size());
  const std::uint64_t strings = text.composition().strings;
  const Symbols text_symbols(text);
  const Symbols bwt_symbols(bwt);
  if (text.size() - 1 <= std::numeric_limits<std::uint32_t>::max()) {
    return answers_from<std::uint32_t>(text_symbols, bwt_symbols, strings);
  }
  return answers_from<std::uint64_t>(text_symbols, bwt_symbols, strings);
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
