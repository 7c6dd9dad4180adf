// A suffix is small if it is below the next one, and else large. An LMS suffix is a small suffix
// after a large one, and is no terminator.
#pragma once

#include <cstdint>
#include <vector>

#include "bwt/induced/coded_text.hpp"
#include "bwtlab/core/detail/bit_vector.hpp"

namespace bwtlab::detail {

struct LmsSuffixes {
  /// In a slot, that its suffix has not been told from the one before.
  static constexpr std::uint32_t kTied = 1U << 31;

  /// Finds them, and sorts them by two codes. `spare` more slots follow theirs.
  LmsSuffixes(const CodedText& text, std::uint64_t spare, unsigned threads);

  std::uint32_t size() const { return starts.back(); }

  /// By position.
  BitVector marks;
  /// Their positions.
  Buffer<std::uint32_t> slots;
  /// The first slot for each pair of codes, and the end.
  std::vector<std::uint32_t> starts;
};

/// What sort_by_prefix allocates.
std::uint64_t sort_by_prefix_bytes(const LmsSuffixes& lms, unsigned threads);

/// Sorts them by their codes. It leaves those tied that share a long prefix, if the next LMS suffix
/// lies within that. That keeps the time linear. Returns whether there are ties.
bool sort_by_prefix(const CodedText& text, LmsSuffixes& lms, unsigned threads);

/// Sorts the tied ones in linear time. False if that would allocate more than `most_bytes`.
bool break_lms_ties(LmsSuffixes& lms, std::uint64_t most_bytes);

}  // namespace bwtlab::detail
