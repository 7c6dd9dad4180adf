#include <fmt/format.h>

#include "bwtlab/core/error.hpp"
#include "bwtlab/io/files.hpp"
#include "bwtlab/io/output_file.hpp"

namespace bwtlab {

IntArray read_array(const std::filesystem::path& path, unsigned width) {
  const auto source = open_bytes(path);
  IntArray array(source->size() / std::max(width, 1U), width);
  if (array.bytes().size() != source->size()) {
    throw FileError(fmt::format("{}: its {} bytes are not a whole number of {}-byte values",
                                input_name(path), source->size(), width));
  }
  source->read(0, array.bytes());
  return array;
}

void write_array(const IntArray& array, const std::filesystem::path& path) {
  write_file(path, as_chars(array.bytes()));
}

BitArray read_bits(const std::filesystem::path& path) {
  const auto source = open_bytes(path);
  std::uint64_t ones = 0;
  for_each_piece(*source, [&](std::uint64_t, Bytes piece) {
    for (const std::uint8_t byte : piece) ones += std::popcount(byte);
  });
  detail::BitVector bits(2 * ones);
  const bool sized = ones > 0 && bits.bytes().size() == source->size();
  if (sized)
    source->read(0, {reinterpret_cast<std::uint8_t*>(bits.words().data()), source->size()});
  if (!sized || bits.from(bits.size()) != 0) {
    throw FileError(input_name(path) +
                    ": it is cut short, or is no PLCP or topology: half of their bits are ones");
  }
  return BitArray(std::move(bits));
}

void write_bits(const BitArray& bits, const std::filesystem::path& path) {
  write_file(path, as_chars(bits.bytes()));
}

}  // namespace bwtlab
