#include "rank/rank_support.hpp"
#include "rank/sampled_bytes.hpp"

#include "rank/sampled_cursor-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

void rank_sampled_rows(const SampledBytes& layout, std::span<const std::uint64_t> rows,
                       std::uint64_t* out) {
  constexpr std::size_t kLookahead = 8;
  const SampledCursor cursor(layout);
  const Alphabet& alphabet = layout.alphabet();
  const unsigned symbols = alphabet.size();
  if (symbols == 0) return;
  for (std::size_t at = 0; at < rows.size(); ++at, out += symbols) {
    if (at + kLookahead < rows.size()) cursor.prefetch(rows[at + kLookahead]);
    cursor.lf_all(rows[at], out);
    for (unsigned code = 0; code < symbols; ++code) out[code] -= alphabet.first_row(code);
  }
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {

void SampledBytes::ranks(std::span<const std::uint64_t> rows, std::uint64_t* out) const {
  BWTLAB_DISPATCH(rank_sampled_rows)(*this, rows, out);
}

}  // namespace bwtlab::detail
#endif
