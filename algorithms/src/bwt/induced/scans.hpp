#pragma once

#include "bwt/induced/compared_lcp.hpp"
#include "bwt/induced/lms_suffixes.hpp"

namespace bwtlab::detail {

/// What the scans allocate beside the LMS suffixes' slots.
std::uint64_t scan_bytes(std::uint64_t n, unsigned threads);

/// Induces the BWT from the sorted LMS suffixes, whose slots must be followed by
/// PagedQueues::spare_slots. `lcp` may be null.
Bwt induce_rows(const CodedText& text, const Composition& composition, LmsSuffixes lms,
                ComparedLcp* lcp, unsigned threads);

}  // namespace bwtlab::detail
