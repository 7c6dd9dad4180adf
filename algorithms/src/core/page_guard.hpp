#pragma once

#include <atomic>
#include <cstdint>
#include <memory>

#include "bwtlab/core/buffer.hpp"
#include "bwtlab/core/byte_source.hpp"

namespace bwtlab::detail {

/// Checks each page of a mapped file against its checksum, when the page is first used.
/// Thread-safe. A mismatch throws InvalidInput.
class PageGuard {
 public:
  static constexpr std::uint64_t kPageBytes = 4096;

  static std::uint64_t sum_of(Bytes page, std::uint64_t number);

  /// `file` owns the mapping. Its first `covered` bytes are followed by their pages' checksums.
  PageGuard(std::shared_ptr<const std::uint8_t> file, std::uint64_t covered);

  Bytes bytes() const { return {file_.get(), covered_}; }

  /// Checks the pages of `count` values, which must lie within bytes().
  template <class Value>
  [[gnu::always_inline]] void check(const Value* values, std::uint64_t count = 1) const {
    const std::uint64_t first = reinterpret_cast<const std::uint8_t*>(values) - file_.get();
    const std::uint64_t end = first + count * sizeof(Value);
    assert(first <= end && end <= covered_);
    for (std::uint64_t page = first / kPageBytes; page * kPageBytes < end; ++page) {
      if (!std::atomic_ref(is_checked_[page]).load(std::memory_order_relaxed)) [[unlikely]]
        check_page(page);
    }
  }

 private:
  void check_page(std::uint64_t page) const;

  std::shared_ptr<const std::uint8_t> file_;
  std::uint64_t covered_;
  mutable Buffer<bool> is_checked_;
};

/// For parts of an index that have passed their checksums, and yet contradict each other.
[[noreturn]] void throw_inconsistent_index();

}  // namespace bwtlab::detail
