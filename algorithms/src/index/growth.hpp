// An index grows by merging its BWT with another. Its samples move to their new rows, so only the
// added strings are walked.
#pragma once

#include "bwtlab/search/fm_index.hpp"

namespace bwtlab::detail {

/// The index's own, with the names and the case of the added strings.
IndexSettings grown_settings(const FmIndex& index, const Bwt& added, const IndexSettings& of_added);

/// For an index that is not of runs.
FmIndex grow_plain_index(const FmIndex& index, const Bwt& added, IndexSettings settings,
                         const Options& options);

}  // namespace bwtlab::detail
