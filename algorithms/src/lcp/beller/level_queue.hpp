#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include "bwtlab/core/buffer.hpp"
#include "lcp/beller/marks.hpp"

namespace bwtlab::detail {

/// The queue of Beller et al.: items are popped from one level and pushed on the next. A level is a
/// list while that takes at most n bits, and Marks beyond.
///
/// A level changes its form only while the other is a list or is gone. So the whole never takes
/// more than two Marks.
template <class Item, unsigned Sides>
class LevelQueue {
 public:
  explicit LevelQueue(Bound<Sides> rows)
      : rows_(rows), most_listed_(row_of(rows) / (8 * sizeof(Item)) + 1) {
    make_list(current_);
    make_list(next_);
  }

  [[gnu::always_inline]] void push(const Item& item) {
    if (!next_.marks && next_.size == most_listed_) make_marks(next_);
    if (next_.marks) {
      next_.marks->add(item);
    } else {
      next_.list[next_.size] = item;
    }
    ++next_.size;
  }

  /// Makes the pushed items the current level, which must be empty. False if there are none.
  bool next_level() {
    std::swap(current_, next_);
    // The empty level gives up its old form before it takes the new one.
    if (current_.size > most_listed_) {
      next_.list = {};
      if (!next_.marks) make_marks(next_);
    } else if (current_.marks) {
      next_.marks.reset();
      make_list(next_);
      make_list(current_);
    }
    return level_size() > 0;
  }

  std::uint64_t level_size() const { return current_.size; }

  [[gnu::always_inline]] Item pop() {
    --current_.size;
    return current_.marks ? current_.marks->take() : current_.list[current_.size];
  }

 private:
  struct Level {
    Buffer<Item> list;
    std::optional<Marks<Item>> marks;
    std::uint64_t size = 0;
  };

  [[gnu::noinline]] void make_marks(Level& level) const {
    Marks<Item>& marks = level.marks.emplace(rows_);
    for (std::uint64_t at = 0; at < level.size; ++at) marks.add(level.list[at]);
    level.list = {};
  }

  // Its pages are not touched until they are used.
  void make_list(Level& level) const {
    level.list = Buffer<Item>(most_listed_, Pages::normal);
    for (std::uint64_t at = level.size; level.marks && at-- > 0;)
      level.list[at] = level.marks->take();
    level.marks.reset();
  }

  Bound<Sides> rows_;
  std::uint64_t most_listed_;
  Level current_;
  Level next_;
};

/// Bits that are cleared after each level, in time proportional to the number that were set: one by
/// one while those are few, else word by word.
class LevelBits {
 public:
  explicit LevelBits(std::uint64_t size) : bits_(size), listed_(size / 64 + 1, Pages::normal) {}

  /// Sets a bit, and tells whether it was 0.
  bool claim(std::uint64_t at) {
    if (!bits_.claim(at)) return false;
    if (count_ < listed_.size()) listed_[count_] = at;
    ++count_;
    return true;
  }

  void clear() {
    if (count_ > listed_.size()) {
      bits_.clear();
    } else {
      for (std::uint64_t at = 0; at < count_; ++at) bits_.reset(listed_[at]);
    }
    count_ = 0;
  }

 private:
  BitVector bits_;
  Buffer<std::uint64_t> listed_;
  std::uint64_t count_ = 0;
};

}  // namespace bwtlab::detail
