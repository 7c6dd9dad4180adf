#pragma once

#include <filesystem>
#include <fstream>
#include <functional>
#include <span>

#include "bwtlab/core/byte_source.hpp"

namespace bwtlab::harness {

/// A temporary array on disk, in the layout of an LCP file of the default width. It is accessed a
/// piece at a time.
class ArrayFile {
 public:
  using Piece = std::span<std::uint64_t>;
  enum class Order { forward, backward };

  ArrayFile(const std::filesystem::path& path, std::uint64_t size);

  std::uint64_t size() const { return size_; }
  unsigned width() const { return width_; }
  std::uint64_t operator[](std::uint64_t index) const;
  void read(std::uint64_t first, Piece values) const;
  void write(std::uint64_t first, Piece values) const;
  /// For values that are already encoded in width() bytes.
  void write(std::uint64_t first, Bytes bytes) const;

  /// Calls `visit(first, piece)` with a buffer for each piece of the array. `visit` must call
  /// read() if it needs the values.
  void for_each_piece(Order order, const std::function<void(std::uint64_t, Piece)>& visit) const;

  /// Calls `visit(index, value)` for all, in order.
  template <class Visit>
  void for_each(Visit&& visit) const {
    for_each_piece(Order::forward, [&](std::uint64_t first, Piece piece) {
      read(first, piece);
      for (const std::uint64_t value : piece) visit(first++, value);
    });
  }

  std::string digest() const;

 private:
  std::string name_;
  std::uint64_t size_;
  unsigned width_;
  mutable std::fstream file_;
};

}  // namespace bwtlab::harness
