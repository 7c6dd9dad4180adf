// The methods that build a plain BWT, with what the verbs need of them.
#pragma once

#include <cstdint>
#include <optional>

#include "bwt/induced/compared_lcp.hpp"
#include "bwtlab/core/options.hpp"
#include "core/text_builder.hpp"

namespace bwtlab::detail {

/// bwt_blockwise.
Bwt build_blockwise(const Text& text, Afterwards afterwards, const Options& options,
                    std::uint64_t k);

/// What that takes with the default k, if it goes by columns and so lets the text go as the BWT
/// grows.
std::optional<std::uint64_t> bytes_by_columns(const Text& text, Afterwards afterwards);

/// Whether that holds the BWT in half a byte a symbol.
bool fits_planes(const Composition& composition);

/// Fewer than 2^31 symbols, which leave a byte for the terminator.
bool can_induce(const Composition& composition);

/// What build_induced takes on usual text. Long repeats take more.
std::uint64_t usual_induced_bytes(const Composition& composition, const Options& options);

/// Sorts a third of the suffixes, and induces the order of the others. It also fills `lcp`, unless
/// that is null. Nothing, with the text untouched, if it would take more than `memory` beside
/// `lcp`.
std::optional<Bwt> build_induced(const Text& text, Afterwards afterwards,
                                 std::optional<std::uint64_t> memory, ComparedLcp* lcp,
                                 const Options& options);

}  // namespace bwtlab::detail
