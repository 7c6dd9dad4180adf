#include "rank/rare_symbols.hpp"

#include <numeric>

#include "rank/rank_support.hpp"

namespace bwtlab::detail {
namespace {

ByteCounts commonest(const ByteCounts& counts) {
  ByteCounts rest = counts;
  ByteCounts held{};
  for (unsigned place = 0; place < DnaWithRareSymbols::kHeldSymbols; ++place) {
    auto* const most = std::max_element(rest.begin(), rest.end());
    held[most - rest.begin()] += std::exchange(*most, 0);
  }
  return held;
}

std::uint64_t listed_rows(const Composition& composition) {
  const ByteCounts held = commonest(composition.counts);
  return composition.size() - std::accumulate(held.begin(), held.end(), composition.strings);
}

}  // namespace

bool DnaWithRareSymbols::suits(const Composition& composition) {
  return listed_rows(composition) <= composition.size() / 128;
}

std::uint64_t DnaWithRareSymbols::list_bytes(const Composition& composition) {
  return (2 * listed_rows(composition) + (composition.size() >> kBucketShift) + 2) *
         sizeof(std::uint64_t);
}

DnaWithRareSymbols::DnaWithRareSymbols(const Bwt& bwt, const Composition& whole, unsigned threads)
    : alphabet_(bwt.composition(), whole.counts), blocks_(bwt, commonest(whole.counts), threads) {
  find_held_codes();
  list_rows(bwt);
  index_rows();
}

DnaWithRareSymbols::DnaWithRareSymbols(const Composition& whole, ArrayReader& in)
    : alphabet_(whole),
      blocks_(whole, commonest(whole.counts), in),
      rows_(in.take_checked<RareRow>(listed_rows(whole))) {
  find_held_codes();
  for (std::uint64_t least = 0; const RareRow listed : rows_) {
    if (listed.row() < least || listed.row() >= whole.size() || listed.code() >= alphabet_.size() ||
        held_codes_[listed.code()] != kNotHeld)
      throw_inconsistent_index();
    least = listed.row() + 1;
  }
  index_rows();
}

void DnaWithRareSymbols::store(ArrayWriter& out) const {
  blocks_.store(out);
  out.put(rows_);
}

void DnaWithRareSymbols::read(std::uint64_t first, std::span<std::uint8_t> out,
                              std::uint8_t terminator) const {
  blocks_.read(first, out, terminator);
  for (const RareRow listed : between(first, first + out.size()))
    out[listed.row() - first] = alphabet_.byte(listed.code());
}

void DnaWithRareSymbols::find_held_codes() {
  held_codes_.fill(kNotHeld);
  for (unsigned held = 0; held < kHeldSymbols; ++held) held_codes_[code_of_held(held)] = held;
}

void DnaWithRareSymbols::list_rows(const Bwt& bwt) {
  std::array<bool, 256> is_rare{};
  std::uint64_t total = 0;
  for (unsigned code = 0; code < alphabet_.size(); ++code) {
    if (held_codes_[code] != kNotHeld) continue;
    is_rare[alphabet_.byte(code)] = alphabet_.count(code) > 0;
    total += alphabet_.count(code);
  }
  rows_.reserve(total);
  for_each_piece(bwt.source(), [&](std::uint64_t first, Bytes piece) {
    const auto rare = [&](std::uint8_t byte) { return is_rare[byte]; };
    for (auto at = piece.begin(); (at = std::find_if(at, piece.end(), rare)) != piece.end(); ++at) {
      const std::uint64_t row = first + (at - piece.begin());
      if (row == bwt.terminator_row()) continue;
      rows_.push_back({row << 8 | alphabet_.code(*at)});
    }
  });
}

void DnaWithRareSymbols::index_rows() {
  bucket_starts_.resize((alphabet_.rows() >> kBucketShift) + 2);
  rows_of_code_.resize(alphabet_.size());
  for (unsigned code = 0; code < alphabet_.size(); ++code) {
    if (held_codes_[code] == kNotHeld) rows_of_code_[code].reserve(alphabet_.count(code));
  }
  for (const RareRow listed : rows_) {
    ++bucket_starts_[(listed.row() >> kBucketShift) + 1];
    rows_of_code_[listed.code()].push_back(listed.row());
  }
  std::partial_sum(bucket_starts_.begin(), bucket_starts_.end(), bucket_starts_.begin());
  std::vector<std::uint64_t> end_rows(alphabet_.size());
  for (unsigned code = 0; code < alphabet_.size(); ++code) {
    end_rows[code] =
        alphabet_.first_row(code) +
        (held_codes_[code] == kNotHeld ? rows_of_code_[code].size() : alphabet_.count(code));
  }
  require_expected_counts(alphabet_, end_rows);
}

}  // namespace bwtlab::detail
