// A BWT without a sidecar: bytes that may be another kind of file, or in another program's order.
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "bwtlab/core/strings.hpp"
#include "bwtlab/io/bwt_file.hpp"

namespace bwtlab::detail {

/// Stands for an N that sorts after T, as ropebwt's does.
inline constexpr std::uint8_t kLateN = 'Z';

std::uint8_t byte_at(const ByteSource& source, std::uint64_t offset);

/// Both return an unverified BWT. in_late_order reads a file of ropebwt, and replaces N by kLateN.
Bwt bwt_in(std::shared_ptr<const ByteSource> bytes, std::uint8_t terminator);
Bwt in_late_order(const std::shared_ptr<const ByteSource>& file);

/// These throw InvalidInput, saying what to do.
void require_uncompressed(const ByteSource& file);
/// require_uncompressed, and also rejects ropebwt's index formats.
void require_plain_rows(const ByteSource& file);
void require_own_order(const std::shared_ptr<const ByteSource>& file, const ByteCounts& counts,
                       std::optional<std::uint8_t> terminator);

}  // namespace bwtlab::detail
