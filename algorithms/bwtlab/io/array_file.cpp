#include <fmt/format.h>

#include "bwtlab/core/error.hpp"
#include "bwtlab/io/detail/output_file.hpp"
#include "bwtlab/io/files.hpp"

namespace bwtlab {

IntArray read_array(const std::filesystem::path& path, unsigned width) {
  const auto source = detail::open_bytes(path);
  IntArray array(source->size() / std::max(width, 1U), width);
  if (array.bytes().size() != source->size()) {
    throw FileError(fmt::format("{}: its {} bytes are not a whole number of {}-byte values",
                                detail::input_name(path), source->size(), width));
  }
  source->read(0, array.bytes());
  return array;
}

void write_array(const IntArray& array, const std::filesystem::path& path) {
  detail::write_file(path, detail::as_chars(array.bytes()));
}

void write_bits(const BitArray& bits, const std::filesystem::path& path) {
  detail::write_file(path, detail::as_chars(bits.bytes()));
}

}  // namespace bwtlab
