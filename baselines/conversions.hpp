// What the adapters of other people's code share.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <span>
#include <string_view>

#include "baselines/lcp_writer.hpp"
#include "bwtlab/core/strings.hpp"

namespace bwtlab::baselines {

/// Throws Unsupported, saying that `who` takes only `what`, unless all symbols are `allowed`.
void require_symbols(const Composition& composition, std::string_view allowed, std::string_view who,
                     std::string_view what);

/// Writes the bytes with `terminator` in place of their own.
void write_with_terminator(const Strings& strings, std::uint8_t terminator,
                           detail::OutputFile& file);

bool has_empty_string(const Text& text);

/// The BWT of `text` as another program left it in a file: n bytes from `skipped`, which are
/// changed by `translate` as they are read. Throws Error if the file is too short.
Bwt adopt_bwt(const std::filesystem::path& file, std::uint64_t skipped, const Text& text,
              const std::function<void(std::span<std::uint8_t>)>& translate);

/// Copies n values of `width` bytes from a file, after the first `skipped`. Throws Error if it has
/// another length.
void copy_values(const std::filesystem::path& file, unsigned width, std::uint64_t skipped,
                 std::uint64_t n, LcpWriter writer);

}  // namespace bwtlab::baselines
