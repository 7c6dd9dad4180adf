#include "harness/reference.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

#include "bwtlab/core/detail/sources.hpp"
#include "bwtlab/core/error.hpp"
#include "harness/rank_queries.hpp"
#include "support/sha256.hpp"

namespace bwtlab::harness {
namespace {

using detail::Buffer;

// Bytes in which a terminator can be told from a symbol that has the same byte.
class Symbols {
 public:
  static constexpr int kTerminator = -1;

  Symbols(const Strings& strings, std::optional<std::uint64_t> only_terminator)
      : bytes_(detail::load(strings.source())),
        terminator_(strings.composition().terminator),
        only_terminator_(only_terminator) {}

  int operator[](std::uint64_t at) const {
    const bool ends = only_terminator_ ? at == *only_terminator_ : bytes_[at] == terminator_;
    return ends ? kTerminator : bytes_[at];
  }
  std::uint64_t size() const { return bytes_.size(); }
  detail::Bytes bytes() const { return bytes_; }

 private:
  Buffer<std::uint8_t> bytes_;
  std::uint8_t terminator_;
  std::optional<std::uint64_t> only_terminator_;
};

void require(bool holds) {
  if (!holds) throw Error("the BWT that was built as a reference is not that of the input");
}

template <class Index>
Buffer<Index> last_to_first(const Symbols& bwt, std::uint64_t strings) {
  ByteCounts next{};
  for (std::uint64_t row = 0; row < bwt.size(); ++row) {
    if (bwt[row] != Symbols::kTerminator) ++next[bwt[row]];
  }
  std::uint64_t total = strings;
  for (std::uint64_t& first : next) total += std::exchange(first, total);
  require(total == bwt.size());
  Buffer<Index> target(bwt.size());
  for (std::uint64_t row = 0; row < bwt.size(); ++row) {
    if (bwt[row] != Symbols::kTerminator) target[row] = next[bwt[row]]++;
  }
  return target;
}

// LF is one-to-one and never leads to a terminator's row, so no row is met twice, and each entry
// can be replaced by its suffix's position once it has been followed.
template <class Index>
Buffer<Index> suffix_array(const Symbols& text, const Symbols& bwt, std::uint64_t strings) {
  Buffer<Index> rows = last_to_first<Index>(bwt, strings);
  for (std::uint64_t end = 0, string = 0; end < text.size(); ++end) {
    if (text[end] != Symbols::kTerminator) continue;
    std::uint64_t row = string++;
    for (std::uint64_t position = end;; --position) {
      const int before = position == 0 ? Symbols::kTerminator : text[position - 1];
      require(bwt[row] == before);
      row = std::exchange(rows[row], position);
      if (before == Symbols::kTerminator) break;
    }
  }
  return rows;
}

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
Answers answers_from(const Symbols& text, const Symbols& bwt, std::uint64_t strings) {
  const std::uint64_t n = text.size();
  Buffer<Index> suffixes = suffix_array<Index>(text, bwt, strings);
  Answers answers{.sa_digest = digest_of(suffixes),
                  .da_digest = document_digest(text, suffixes, strings / 2)};
  Buffer<Index> by_position(n);
  for (std::uint64_t row = 0; row < n; ++row) by_position[suffixes[row]] = row;
  answers.inverse_sa_digest = digest_of(by_position);

  // First each suffix's predecessor, then in its place their common prefix. The smallest suffix is
  // a terminator, which matches nothing.
  for (std::uint64_t row = 1; row < n; ++row) by_position[suffixes[row]] = suffixes[row - 1];
  for (std::uint64_t position = 0, common = 0; position < n; ++position) {
    const std::uint64_t other = by_position[position];
    while (text[position + common] != Symbols::kTerminator &&
           text[position + common] == text[other + common]) {
      ++common;
    }
    by_position[position] = common;
    answers.longest_lcp = std::max(answers.longest_lcp, common);
    common -= common > 0 ? 1 : 0;
  }

  for (Index& value : suffixes) value = by_position[value];
  answers.lcp_digest = digest_of(suffixes);
  answers.bwt_digest = digest_of(bwt.bytes());
  return answers;
}

}  // namespace

Answers certify(const Text& text, const Bwt& bwt) {
  require(text.size() == bwt.size());
  const std::uint64_t strings = text.composition().strings;
  const Symbols text_symbols(text, strings == 1 ? std::optional(text.size() - 1) : std::nullopt);
  const Symbols bwt_symbols(bwt, bwt.terminator_row());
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
  const Symbols symbols(bwt, bwt.terminator_row());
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

}  // namespace bwtlab::harness
