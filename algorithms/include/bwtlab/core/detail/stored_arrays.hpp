// Writes a structure in its memory layout, as a list of arrays whose sizes the reader must know.
#pragma once

#include <cstdint>
#include <vector>

#include "bwtlab/core/buffer.hpp"
#include "bwtlab/core/byte_source.hpp"

namespace bwtlab::detail {

class ArrayWriter {
 public:
  virtual ~ArrayWriter() = default;

  template <class Values>
  void put(const Values& values) {
    put_bytes({reinterpret_cast<const std::uint8_t*>(values.data()),
               values.size() * sizeof *values.data()});
  }
  void put_word(std::uint64_t word) { put(std::span(&word, 1)); }

 private:
  virtual void put_bytes(Bytes bytes) = 0;
};

/// Each function throws InvalidInput if the file is too short for what is asked.
class ArrayReader {
 public:
  virtual ~ArrayReader() = default;

  /// From a mapped file the array is borrowed, and a PageGuard must check each part before use.
  template <class Value>
  Buffer<Value> take(std::uint64_t count) {
    return Buffer<Value>(take_bytes(count * sizeof(Value), false));
  }
  /// Checks and copies the array at once, so it is for small arrays.
  template <class Value>
  std::vector<Value> take_checked(std::uint64_t count) {
    const Buffer<Value> values(take_bytes(count * sizeof(Value), true));
    return {values.begin(), values.end()};
  }
  std::uint64_t take_word() { return take_checked<std::uint64_t>(1).front(); }

 private:
  virtual RawMemory take_bytes(std::uint64_t bytes, bool checked) = 0;
};

}  // namespace bwtlab::detail
