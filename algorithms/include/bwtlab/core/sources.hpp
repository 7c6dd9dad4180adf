#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string_view>

#include "bwtlab/core/buffer.hpp"
#include "bwtlab/core/byte_source.hpp"

namespace bwtlab {

/// Like std::replace, but every byte is stored, which lets the compiler use vectors.
inline void replace_byte(std::span<std::uint8_t> bytes, std::uint8_t from, std::uint8_t to) {
  for (std::uint8_t& byte : bytes) byte = byte == from ? to : byte;
}

/// The first `size` bytes of `buffer`, which the source takes over.
std::shared_ptr<const ByteSource> memory_source(Buffer<std::uint8_t> buffer, std::uint64_t size);

std::shared_ptr<const ByteSource> append_byte(std::shared_ptr<const ByteSource> source,
                                              std::uint8_t last);

/// for_each_piece with read-ahead, for writing an output. With more than one thread, a helper reads
/// the next piece while `visit` waits for the disk.
void for_each_piece_ahead(const ByteSource& source,
                          const std::function<void(std::uint64_t, Bytes)>& visit, unsigned threads);

Buffer<std::uint8_t> load(const ByteSource& source);

}  // namespace bwtlab
