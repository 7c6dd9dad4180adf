// The BWT of a text that is held whole. The LMS suffixes are sorted by their prefixes, their ties
// by a suffix sort of names, and all others are induced in the pages that those took.
#include "bwt/induced/induced.hpp"
#include "bwt/induced/scans.hpp"
#include "bwt/induced/suffix_writer.hpp"
#include "bwtlab/core/cores.hpp"

namespace bwtlab::detail {
namespace {

// The text, the marks of its LMS suffixes, and the counts of their buckets.
std::uint64_t text_bytes(const Composition& composition, unsigned threads) {
  const std::uint64_t buckets =
      LmsSuffixes::buckets_for(composition.size(), composition.symbols() + 1);
  return composition.size() + composition.size() / 8 +
         (threads + 3) * buckets * sizeof(std::uint32_t);
}

std::uint64_t scanning_bytes(const Composition& composition, unsigned threads) {
  return spare_slots(composition, threads) * sizeof(std::uint32_t) +
         scan_bytes(composition, threads);
}

}  // namespace

bool can_induce(const Composition& composition) {
  return composition.symbols() < 256 && composition.size() >> 31 == 0;
}

// One suffix in three is an LMS suffix.
std::uint64_t usual_induced_bytes(const Composition& composition, const Options& options) {
  const unsigned threads = threads_for(composition.size() / 16, options);
  return text_bytes(composition, threads) + composition.size() * sizeof(std::uint32_t) / 3 +
         scanning_bytes(composition, threads);
}

std::uint64_t suffix_writing_bytes(const Composition& composition, const Options& options) {
  return threads_for(composition.size() / 16, options) *
         SuffixWriter::bytes_for(composition.size());
}

std::optional<Bwt> build_induced(const Text& text, Consume consume,
                                 std::optional<std::uint64_t> memory, SideArrays side,
                                 const Options& options) {
  const Composition& whole = text.composition();
  const unsigned threads = threads_for(text.size() / 16, options);
  const std::uint64_t most = memory.value_or(~std::uint64_t{0});
  // Up to every other suffix may be an LMS suffix, which the usual figure leaves room for.
  if (!can_induce(whole) || usual_induced_bytes(whole, options) > most) return std::nullopt;
  options.begin_phase("sort");
  const CodedText coded(text, threads);
  if (consume == Consume::yes && !memory) free_text(text, text.size());
  LmsSuffixes lms(coded, spare_slots(whole, threads), threads);
  const std::uint64_t room =
      most - std::min(most, text_bytes(whole, threads) + lms.size() * sizeof(std::uint32_t));
  if (std::max(sort_by_prefix_bytes(lms, threads), scanning_bytes(whole, threads)) > room)
    return std::nullopt;
  if (sort_by_prefix(coded, lms, threads) && !break_lms_ties(lms, room, threads))
    return std::nullopt;
  options.begin_phase("induce");
  return induce_rows(coded, whole, std::move(lms), side, resolve_width(options.bytes, text.size()),
                     threads);
}

}  // namespace bwtlab::detail
