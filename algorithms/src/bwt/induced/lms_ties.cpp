// As in SA-IS, ties are broken by naming each group and sorting the suffixes of the string of
// names. That string needs only the tied LMS suffixes and the next LMS suffix after each: an untied
// suffix has a unique name, which ends every comparison.
#include "bwt/induced/lms_suffixes.hpp"
#include "rank/ranked_bits.hpp"
#include "suffix_array/induced_sort.hpp"

namespace bwtlab::detail {
namespace {

BitVector tied_and_next(const LmsSuffixes& lms) {
  BitVector named(lms.marks.size());
  for (std::uint32_t at = 1; at < lms.size(); ++at) {
    if (lms.slots[at] < LmsSuffixes::kTied) continue;
    named.set(lms.slots[at - 1] % LmsSuffixes::kTied);
    named.set(lms.slots[at] % LmsSuffixes::kTied);
  }
  // A carry from just after each tied LMS suffix runs up to the next LMS suffix.
  unsigned __int128 sum = 0;
  for (std::size_t word = 0; word < named.words().size(); ++word) {
    const std::uint64_t marks = lms.marks.words()[word];
    sum = (sum >> 64) + ~marks + named.words()[word] + named.words()[word];
    named.words()[word] |= static_cast<std::uint64_t>(sum) & marks;
  }
  return named;
}

}  // namespace

bool break_lms_ties(LmsSuffixes& lms, std::uint64_t most_bytes) {
  const std::uint64_t bit_bytes = lms.marks.size() / 7 + 256;
  if (bit_bytes > most_bytes) return false;
  const RankedBits named(tied_and_next(lms));
  lms.marks = BitVector();
  const std::uint64_t size = named.counters().total();
  if (bit_bytes + 3 * sizeof(std::uint32_t) * size + sort_suffixes_bytes(size, size) > most_bytes)
    return false;

  constexpr std::uint32_t kLookahead = 32;
  std::uint32_t* const slots = lms.slots.data();
  Buffer<std::uint32_t> places(size + 1);
  std::uint64_t found = 0;
  for (std::uint32_t at = 0; at < lms.size(); ++at) {
    __builtin_prefetch(&named.bits().words()[slots[at + kLookahead] % LmsSuffixes::kTied / 64]);
    places[found] = at;
    found += named.bits()[slots[at] % LmsSuffixes::kTied] ? 1 : 0;
  }
  assert(found == size);
  Buffer<std::uint32_t> names(size);
  std::uint32_t distinct = 0;
  for (std::uint64_t at = 0; at < size; ++at) {
    const std::uint32_t coming = slots[places[std::min(at + kLookahead, size - 1)]];
    __builtin_prefetch(&named.bits().words()[coming % LmsSuffixes::kTied / 64]);
    distinct += slots[places[at]] < LmsSuffixes::kTied ? 1 : 0;
    names[named.ones_before(slots[places[at]] % LmsSuffixes::kTied)] = distinct - 1;
  }
  Buffer<std::uint32_t> order(size);
  sort_suffixes(names, distinct, order);

  std::uint32_t* position = names.data();
  for (std::size_t word = 0; word < named.bits().words().size(); ++word) {
    for (std::uint64_t bits = named.bits().words()[word]; bits != 0; bits &= bits - 1)
      *position++ = 64 * word + std::countr_zero(bits);
  }
  for (std::uint64_t at = 0; at < size; ++at) slots[places[at]] = names[order[at]];
  return true;
}

}  // namespace bwtlab::detail
