#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <span>
#include <vector>

#include "bwtlab/io/detail/file.hpp"
#include "support/sha256.hpp"

namespace bwtlab::harness {

/// A temporary array on disk, which is gone through a piece at a time.
template <class Value>
class ArrayFile {
 public:
  enum class Order { forward, backward };

  ArrayFile(const std::filesystem::path& path, std::uint64_t size)
      : name_(path),
        size_(size),
        file_(open(path.c_str(), O_RDWR | O_CREAT | O_TRUNC | O_CLOEXEC, 0600)) {
    if (!file_) detail::throw_system_error(name_, "write");
  }

  void read(std::uint64_t first, std::span<Value> values) const {
    transfer(pread, first, values.data(), values.size(), "read");
  }
  void write(std::uint64_t first, std::span<Value> values) const {
    transfer(pwrite, first, values.data(), values.size(), "write");
  }

  /// Calls `visit(first, piece)` for pieces of memory that cover it.
  template <class Visit>
  void for_each_piece(Order order, Visit&& visit) const {
    constexpr std::uint64_t kPiece = 1 << 16;
    std::vector<Value> piece;
    for (std::uint64_t done = 0; done < size_; done += piece.size()) {
      piece.resize(std::min(kPiece, size_ - done));
      visit(order == Order::forward ? done : size_ - done - piece.size(), std::span(piece));
    }
  }

  /// Calls `visit(index, value)` for all, in order.
  template <class Visit>
  void for_each(Visit&& visit) const {
    for_each_piece(Order::forward, [&](std::uint64_t first, std::span<Value> piece) {
      read(first, piece);
      for (const Value value : piece) visit(first++, value);
    });
  }

  std::string digest() const { return support::sha256_of_file(name_); }

 private:
  template <class Call>
  void transfer(Call call, std::uint64_t first, Value* values, std::size_t count,
                const char* action) const {
    for (std::size_t done = 0; done < count * sizeof(Value);) {
      const ssize_t moved = call(file_.get(), reinterpret_cast<char*>(values) + done,
                                 count * sizeof(Value) - done, first * sizeof(Value) + done);
      if (moved <= 0) detail::throw_system_error(name_, action);
      done += moved;
    }
  }

  std::string name_;
  std::uint64_t size_;
  detail::Descriptor file_;
};

}  // namespace bwtlab::harness
