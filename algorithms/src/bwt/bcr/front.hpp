// The front lists the strings that BCR has not finished, sorted by the row of their next insertion.
// A pass writes the next front into the pages that it has just read, which are still in the cache.
#pragma once

#include <cassert>
#include <cstdint>
#include <mutex>
#include <span>
#include <vector>

#include "bwtlab/core/buffer.hpp"

namespace bwtlab::detail {

/// A page of the front: for each string, its row less `base`, and its number.
struct FrontPage {
  static constexpr std::size_t kStrings = 1024;
  /// A page with less room than this is closed.
  static constexpr std::size_t kLeastRoom = 64;

  std::span<std::uint32_t> rows;
  std::uint64_t base;
  /// The start of the page's memory, or null while two threads share the page.
  std::uint32_t* memory;

  std::uint32_t* strings() const { return rows.data() + kStrings; }
  std::size_t rows_before(std::uint64_t row) const {
    if (rows.empty() || base + rows.back() < row) return rows.size();
    // In small steps, as a binary search would wait for memory that has not been fetched yet.
    std::size_t count = 0;
    for (const std::size_t step : {32, 8, 1}) {
      while (count + step < rows.size() && base + rows[count + step - 1] < row) count += step;
    }
    return count;
  }
};

using Front = std::vector<FrontPage>;

/// Thread-safe.
class PagePool {
 public:
  explicit PagePool(std::uint64_t pages) : memory_(pages * kPageSize) {}

  FrontPage take(std::uint64_t base) {
    const std::lock_guard lock(mutex_);
    if (free_.empty()) free_.push_back(&memory_[kPageSize * used_++]);
    std::uint32_t* const memory = free_.back();
    free_.pop_back();
    return {{memory, memory}, base, memory};
  }

  void give_back(const FrontPage& page) {
    const std::lock_guard lock(mutex_);
    if (page.memory != nullptr) free_.push_back(page.memory);
  }

 private:
  static constexpr std::size_t kPageSize = 2 * FrontPage::kStrings;

  Buffer<std::uint32_t> memory_;
  std::uint64_t used_ = 0;
  std::vector<std::uint32_t*> free_;
  std::mutex mutex_;
};

}  // namespace bwtlab::detail
