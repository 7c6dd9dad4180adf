// sdsl-lite's indexes, compiled with popcount. All but sdsl_rrr_csa sample text positions as ours
// do, and mark the rows in plain bits. `scratch` must be empty. All throw Unsupported for input
// that sdsl-lite refuses.
#pragma once

#include <filesystem>
#include <memory>

#include "baselines/indexes.hpp"
#include "bwtlab/core/options.hpp"
#include "bwtlab/core/strings.hpp"

namespace bwtlab::baselines {

/// csa_wt on a Huffman-shaped tree of plain bits. `sample` is 8, 32 or 128.
std::unique_ptr<Searchable> sdsl_csa(const Text& text, std::uint64_t sample,
                                     const std::filesystem::path& scratch, const Options& options);

/// The same on RRR vectors. It samples one row in 32, which needs no marks.
std::unique_ptr<Searchable> sdsl_rrr_csa(const Text& text, const std::filesystem::path& scratch,
                                         const Options& options);

/// cst_sada on the index of sdsl_csa, with a sample of 32.
std::unique_ptr<Navigable> sdsl_cst(const Text& text, const std::filesystem::path& scratch,
                                    const Options& options);

}  // namespace bwtlab::baselines
