#include "index/tandem_skipper.hpp"

#include <algorithm>
#include <cassert>
#include <span>

namespace bwtlab::detail {

// How far the query continues beyond the match with this period.
std::uint64_t TandemSkipper::periodic_beyond(std::uint64_t start, std::uint64_t end,
                                             std::uint64_t period) const {
  const auto agreeing = [&](auto first, auto last) -> std::uint64_t {
    const auto alike = [&](char one, char other) {
      return index_->code_of(one) == index_->code_of(other);
    };
    return std::mismatch(first, last, first - period, alike).first - first;
  };
  return heading_ == Heading::right ? agreeing(symbols_.begin() + end, symbols_.end())
                                    : agreeing(symbols_.rend() - start, symbols_.rend());
}

std::uint64_t TandemSkipper::skip_if_seen(std::uint64_t start, Matched matched,
                                          std::vector<StrandMatch>& found) {
  if (!overlapping_ || distance(overlapping_->first_start, start) >= overlapping_->first_length)
    overlapping_ = std::make_unique<Overlapping>(Overlapping{start, matched.length});
  const Seen now{start, overlapping_->reported.size()};
  const auto [entry, is_new] =
      overlapping_->strings.try_emplace({matched.rows.begin, matched.length}, now);
  if (is_new) return 0;
  const Seen before = std::exchange(entry->second, now);
  const std::uint64_t period = distance(before.start, start);
  assert(period > 0 && period < symbols_.size());
  // The symbol beyond a match must repeat too.
  const std::uint64_t periodic = periodic_beyond(start, start + matched.length, period);
  if (periodic <= period) return 0;
  const std::uint64_t skipped = (periodic - 1) / period * period;
  const std::span cycle = std::span(overlapping_->reported).subspan(before.reported);
  for (std::uint64_t shift = period; shift <= skipped; shift += period) {
    for (StrandMatch match : cycle) {
      match.start += heading_ == Heading::left ? -shift : shift;
      match.end += heading_ == Heading::left ? -shift : shift;
      found.push_back(match);
    }
  }
  last_start_ += heading_ == Heading::right ? skipped : -skipped;
  overlapping_.reset();
  return skipped;
}

}  // namespace bwtlab::detail
