// What a traversal reports. Values are passed on in batches, so that one compiled traversal serves
// every use of them without a call for each.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>

#include "bwtlab/core/detail/bit_vector.hpp"
#include "bwtlab/core/error.hpp"
#include "bwtlab/core/interval.hpp"

namespace bwtlab::detail {

struct LcpPair {
  std::uint64_t row;
  std::uint64_t value;
};

struct TreeInterval {
  Interval rows;
  std::uint64_t depth;
};

template <class Item>
class Batches {
 public:
  using Take = std::function<void(std::span<const Item>)>;

  explicit Batches(Take take = {}) : take_(std::move(take)) {}

  bool wanted() const { return static_cast<bool>(take_); }

  void add(const Item& item) {
    items_[size_++] = item;
    if (size_ == items_.size()) flush();
  }

  [[gnu::noinline]] void flush() {
    if (size_ > 0) take_({items_.data(), std::exchange(size_, 0)});
  }

 private:
  Take take_;
  std::array<Item, 512> items_;
  std::size_t size_ = 0;
};

/// The outputs of a traversal: either `intervals`, or one or both of the others.
struct Findings {
  /// The value of every row but row 0.
  Batches<LcpPair> lcp{};
  Batches<TreeInterval> intervals{};
  /// With two BWTs, the document array: a 1 for each row that comes from the second.
  BitVector* documents = nullptr;
};

/// A traversal of a BWT reaches all rows, so this catches symbols that were wrongly trusted.
inline void require_all_rows(std::uint64_t reached, std::uint64_t expected) {
  if (reached == expected) return;
  throw InvalidInput("not a BWT: some of its rows stand for equal, endless strings");
}

}  // namespace bwtlab::detail
