#include "bwtlab/search/detail/index_data.hpp"

#include <fmt/format.h>

#include "bwtlab/core/error.hpp"

namespace bwtlab::detail {

namespace {

// Calls `visit(row, position)` once for each position whose row is known.
template <class Visit>
void for_each_sample(const Samples& samples, Visit&& visit) {
  for (std::uint64_t sample = 0; sample < samples.rows.size(); ++sample)
    visit(samples.rows[sample], sample * samples.spacing);
  for (std::uint64_t record = 0; record < samples.start_rows.size(); ++record) {
    if (samples.starts[record] % samples.spacing != 0)
      visit(samples.start_rows[record], samples.starts[record]);
  }
}

BitVector mark_rows(const Samples& samples, std::uint64_t n) {
  const std::uint64_t records = samples.start_rows.size();
  if (samples.starts[0] != 0 || samples.starts[records] != n) throw_inconsistent_index();
  for (std::uint64_t record = 0; record < records; ++record) {
    if (samples.starts[record] >= samples.starts[record + 1]) throw_inconsistent_index();
  }
  BitVector marks(n);
  for_each_sample(samples, [&](std::uint64_t row, std::uint64_t) {
    if (row >= n || !marks.claim(row)) throw_inconsistent_index();
  });
  return marks;
}

}  // namespace

IndexData::IndexData(const Composition& whole, IndexSettings given, AnyRank built, Samples taken)
    : composition(whole),
      settings(std::move(given)),
      rank(std::move(built)),
      samples(std::move(taken)),
      marks(mark_rows(samples, composition.size())),
      positions(marks.counters().total(), PackedArray::width_for(size())) {
  for_each_sample(samples, [&](std::uint64_t row, std::uint64_t position) {
    positions.fill(marks.ones_before(row), position);
  });
  for (unsigned byte = 0; byte < codes_.size(); ++byte) {
    const unsigned meant = settings.fold_case && byte - 'a' < 26 ? byte - 'a' + 'A' : byte;
    codes_[byte] = composition.counts[meant] > 0 ? alphabet().code(meant) : kNoCode;
  }
  searcher_ = make_searcher(*this);
}

void require_settings(const IndexSettings& settings, const Composition& whole) {
  const std::uint64_t records = whole.strings;
  for (unsigned byte = 'a'; settings.fold_case && byte <= 'z'; ++byte) {
    if (whole.counts[byte] > 0)
      throw InvalidArgument("with fold_case, lower-case symbols could not be found");
  }
  constexpr std::uint64_t kLargestSample = std::uint64_t{1} << 32;
  if (settings.sample == 0 || settings.sample > kLargestSample)
    throw InvalidArgument("the sample must be from 1 to 2^32");
  if (settings.names.size() != 0 && settings.names.size() != records) {
    throw InvalidArgument(
        fmt::format("there are {} names for {} records", settings.names.size(), records));
  }
}

void throw_inconsistent_index() { throw InvalidInput("the index is damaged: its parts disagree"); }

void throw_out_of_range(const char* what, std::uint64_t value, std::uint64_t size) {
  throw InvalidArgument(fmt::format("there is no {} {}: the last is {}", what, value, size - 1));
}

AnyRank consume(Bwt&& bwt, const Options& options) {
  const Bwt owned = std::move(bwt);
  return build_rank(owned, options);
}

}  // namespace bwtlab::detail
