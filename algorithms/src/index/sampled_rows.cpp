#include "index/sampled_rows.hpp"

#include "index/index_data.hpp"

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

std::uint64_t unit_of(const Samples& samples) {
  return samples.start_rows.size() == 1 ? samples.spacing : 1;
}

BitVector mark_rows(const Samples& samples, std::uint64_t n) {
  BitVector marks(n);
  for_each_sample(samples, [&](std::uint64_t row, std::uint64_t) {
    if (row >= n || !marks.claim(row)) throw_inconsistent_index();
  });
  return marks;
}

}  // namespace

SampledRows::SampledRows(const Samples& samples, std::uint64_t n)
    : marks(mark_rows(samples, n)),
      unit(unit_of(samples)),
      positions(marks.counters().total(), PackedArray::width_for(n / unit)) {
  for_each_sample(samples, [&](std::uint64_t row, std::uint64_t position) {
    positions.fill(marks.ones_before(row), position / unit);
  });
}

SampledRows::SampledRows(const Samples& samples, std::uint64_t n, ArrayReader& in)
    : marks(n, in),
      unit(unit_of(samples)),
      positions(std::min(n, marks.counters().total()), PackedArray::width_for(n / unit), in) {}

}  // namespace bwtlab::detail
