// BWT builders that run as outside programs, where they are on PATH. Each gets its input, and
// leaves its output, in its own format in `scratch`; converting them is the phase "convert". They
// throw Unsupported for an input on which they would not give our BWT.
#pragma once

#include <filesystem>

#include "bwtlab/core/options.hpp"
#include "bwtlab/core/strings.hpp"
#include "bwtlab/io/detail/output_file.hpp"

namespace bwtlab::baselines {

/// Heng Li's `bwa pac2bwtgen`.
Bwt run_bwa(const Text& text, const std::filesystem::path& scratch, const Options& options);

/// Heng Li's `ropebwt3 build`, by the algorithm of ropebwt2 or else by libsais.
Bwt run_ropebwt3(const Text& text, bool as_ropebwt2, const std::filesystem::path& scratch,
                 const Options& options);

/// Felipe Louza's gsufsort. It also writes the LCP array to `lcp`.
Bwt run_gsufsort(const Text& text, detail::OutputFile& lcp, const std::filesystem::path& scratch,
                 const Options& options);

}  // namespace bwtlab::baselines
