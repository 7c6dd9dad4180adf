#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace bwtlab::detail {

/// Unpacks one member of a compressed file. Files that were joined with `cat` have several.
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

  /// What its header says comes after it.
  enum class Sequel {
    unknown,
    /// BGZF's files end with an empty block, though not those of all writers.
    bgzf_block,
    razf_index
  };
  /// Once it has ended.
  virtual Sequel sequel() const { return Sequel::unknown; }
};

std::unique_ptr<Decoder> new_gzip_decoder();

struct Compression {
  std::string_view name;
  std::unique_ptr<Decoder> (*make_decoder)();
};

/// That of a file which starts with `head`, or null.
const Compression* compression_of(std::string_view head);

}  // namespace bwtlab::detail
