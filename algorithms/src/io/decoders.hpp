#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace bwtlab::detail {

/// Decompresses one member of a compressed file. Files that were joined with `cat` have several.
class Decoder {
 public:
  struct Step {
    std::size_t taken;
    std::size_t given;
    bool ended;
    /// Empty unless the data is damaged.
    std::string fault;
  };

  virtual ~Decoder() = default;
  /// Throws std::bad_alloc, and nothing else.
  virtual Step decode(std::string_view packed, std::span<std::uint8_t> out) = 0;

  /// What follows the member, according to its header.
  enum class Sequel {
    unknown,
    /// A BGZF file should end with an empty block, but some writers omit it.
    bgzf_block,
    razf_index
  };
  /// Valid once the member has ended.
  virtual Sequel sequel() const { return Sequel::unknown; }
};

std::unique_ptr<Decoder> new_gzip_decoder();

struct Compression {
  std::string_view name;
  std::unique_ptr<Decoder> (*make_decoder)();
};

/// The compression of a file that starts with `head`, or null.
const Compression* compression_of(std::string_view head);

}  // namespace bwtlab::detail
