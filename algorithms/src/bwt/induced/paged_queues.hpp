#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

#include "bwtlab/core/buffer.hpp"
#include "bwtlab/core/detail/bits.hpp"

namespace bwtlab::detail {

/// Queues of text positions that take their pages from one array. The array holds the sorted LMS
/// suffixes at first, and the BWT at the end.
class PagedQueues {
 public:
  static constexpr std::uint32_t kPageSlots = 1024;
  /// There is a queue for each code, and these two: a stack, and a bin that discards its input.
  static constexpr unsigned kStack = 256;
  static constexpr unsigned kBin = 257;
  static constexpr unsigned kQueues = 258;

  /// The extra slots needed after the LMS suffixes. The queues never hold more positions than there
  /// are LMS suffixes and strings.
  static std::uint64_t spare_slots(std::uint64_t n, std::uint64_t strings) {
    return n / sizeof(std::uint32_t) + strings + (2 * kQueues + 4) * kPageSlots;
  }

  /// The first `taken` slots are in use until they are given back.
  PagedQueues(Buffer<std::uint32_t> slots, std::uint32_t taken, unsigned codes)
      : slots_(std::move(slots)), fresh_(ceil_div(taken, kPageSlots) * kPageSlots) {
    for (unsigned queue = 0; queue < kQueues; ++queue) {
      if (queue < codes || queue >= kStack) tails_[queue] = pages_[queue].emplace_back(new_page());
    }
  }

  std::uint32_t* slots() { return slots_.data(); }
  Buffer<std::uint32_t> release() { return std::move(slots_); }

  /// Returns the page's first slot.
  std::uint32_t new_page() {
    if (free_.empty()) free_.push_back(std::exchange(fresh_, fresh_ + kPageSlots));
    assert(fresh_ <= slots_.size());
    const std::uint32_t page = free_.back();
    free_.pop_back();
    return page;
  }
  void give_back(std::uint32_t page) { free_.push_back(page); }

  /// Pushes positions[i] - 1 to the queue queue_of[codes[i]].
  void push_before(std::span<const std::uint32_t> positions, const std::uint8_t* codes,
                   const std::array<std::uint16_t, 256>& queue_of) {
    std::uint32_t* const slots = slots_.data();
    for (std::size_t at = 0; at < positions.size(); ++at) {
      const unsigned queue = queue_of[codes[at]];
      const std::size_t slot = tails_[queue]++;
      slots[slot] = positions[at] - 1;
      if (__builtin_expect((slot + 1) % kPageSlots == 0, 0))
        tails_[queue] = queue == kBin ? pages_[queue][0] : pages_[queue].emplace_back(new_page());
    }
  }

  /// The number of pushes, less the positions taken by pop_back.
  std::uint64_t given(unsigned queue) const {
    return (pages_[queue].size() - 1) * kPageSlots + tails_[queue] % kPageSlots;
  }

  /// Fills as much of `out` as it can from the queue's front, and returns the filled part.
  std::span<std::uint32_t> pop_front(unsigned queue, std::span<std::uint32_t> out) {
    std::uint64_t& head = heads_[queue];
    out = out.first(std::min<std::uint64_t>(out.size(), given(queue) - head));
    for (std::size_t done = 0, count = 0; done < out.size(); done += count) {
      const std::uint32_t page = pages_[queue][head / kPageSlots];
      count = std::min(out.size() - done, kPageSlots - head % kPageSlots);
      std::copy_n(&slots_[page + head % kPageSlots], count, &out[done]);
      if ((head += count) % kPageSlots == 0) give_back(page);
    }
    return out;
  }

  /// Fills `out` from the stack's end, the last first.
  void pop_back(std::span<std::uint32_t> out) {
    std::size_t& tail = tails_[kStack];
    for (std::size_t done = 0, count = 0; done < out.size(); done += count) {
      if (tail == pages_[kStack].back()) {
        give_back(tail);
        pages_[kStack].pop_back();
        tail = pages_[kStack].back() + kPageSlots;
      }
      count = std::min(out.size() - done, tail - pages_[kStack].back());
      tail -= count;
      std::reverse_copy(slots() + tail, slots() + tail + count, &out[done]);
    }
  }

 private:
  Buffer<std::uint32_t> slots_;
  std::uint32_t fresh_;
  std::vector<std::uint32_t> free_;
  std::array<std::vector<std::uint32_t>, kQueues> pages_;
  std::array<std::uint64_t, kQueues> heads_{};
  std::array<std::size_t, kQueues> tails_{};
};

}  // namespace bwtlab::detail
