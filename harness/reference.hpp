// Right answers for inputs whose digests are not known. This code is plain on purpose, and shares
// nothing with any entry.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "bwtlab/core/strings.hpp"

namespace bwtlab::harness {

struct Answers {
  std::string bwt_digest;
  /// Of the array at the default width. Empty while only samples are checked.
  std::string lcp_digest;
  std::uint64_t longest_lcp = 0;
  /// Likewise. The catalogue does not have these.
  std::string sa_digest;
  std::string inverse_sa_digest;
  /// Of the document array that tells the first strings / 2 strings from the others.
  std::string da_digest;
  std::string plcp_digest;
  std::string topology_digest;
  std::uint64_t sample_checksum = 0;
};

/// Proves that `bwt` is the transform of `text` by walking it back to the text, which also gives
/// the suffix array, and from that derives the rest. It takes under 2 bytes a symbol, a word for
/// each level of the suffix tree, and temporary files of 8n bytes, or 16n from 2^32 symbols. Throws
/// Error if it is not the transform.
Answers certify(const Text& text, const Bwt& bwt);

/// The LCP at a row, unless it is beyond kLongestSampled.
struct LcpSample {
  static constexpr std::uint64_t kLongestSampled = 1000;

  std::uint64_t row;
  std::uint64_t value;
};

/// The first and the last row, and 10,000 at random or all. Their suffixes are read from the BWT, a
/// symbol at a time, and compared with those of the rows before. It takes 1.25 bytes a symbol.
std::vector<LcpSample> sample_lcp(const Bwt& bwt);

struct IntegerAnswers {
  std::vector<std::uint32_t> bwt;
  Answers answers;
};

/// The BWT and the LCP array of a text on an integer alphabet, which ends with its only 0. It sorts
/// by comparing suffixes, so the text must have no long repeats.
IntegerAnswers sort_integers(const std::vector<std::uint32_t>& text);

/// What the task `rank` must give, by one scan of the BWT.
std::uint64_t rank_checksum(const Bwt& bwt, std::uint64_t queries);

/// What the task `random-read` must give.
std::uint64_t read_checksum(std::uint64_t n, std::uint64_t queries);

struct SearchChecksums {
  std::uint64_t count;
  std::uint64_t locate;
};

/// What those tasks must give, by looking each window of the text up among the patterns.
SearchChecksums search_checksums(const Text& text, std::uint64_t queries, std::uint64_t length);

/// What the task `navigate` must give, from whole arrays: 14n bytes, or 26n from 2^32 symbols.
std::uint64_t tree_checksum(const Text& text, const Bwt& bwt, std::uint64_t queries);

}  // namespace bwtlab::harness
