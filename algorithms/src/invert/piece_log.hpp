#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

#include "bwtlab/core/buffer.hpp"
#include "bwtlab/core/byte_source.hpp"
#include "lf_walks/piece_links.hpp"

namespace bwtlab::detail {

/// A text stored in the order in which its pieces were decoded, which saves a second walk. Each
/// lane writes downward through its own slabs. A table of extents then gives the text order.
class PieceLog final : public ByteSource {
 public:
  static constexpr std::uint64_t kSlab = 4096;

  PieceLog(const Alphabet& alphabet, std::uint8_t terminator, unsigned threads);

  static std::uint64_t bytes_for(const Alphabet& alphabet, unsigned threads);

  std::uint8_t* bytes() { return bytes_.data(); }
  std::uint64_t* lengths() { return lengths_.data(); }

  /// Returns the offset for the piece's first byte. Later bytes go downward, and at a slab's bottom
  /// continue at the offset that continue_below returns.
  std::uint64_t open(std::uint64_t piece, unsigned thread);
  std::uint64_t continue_below(std::uint64_t bottom);
  /// Lets the thread's next piece start at `unused`.
  void close(std::uint64_t unused, unsigned thread) { threads_[thread].unused.push_back(unused); }

  /// Builds the table of extents. Call it before read().
  void put_in_order(const Chains& chains);

  std::uint64_t size() const override { return size_; }
  void read(std::uint64_t offset, std::span<std::uint8_t> out) const override;

 private:
  struct alignas(64) Thread {
    std::vector<std::uint64_t> unused;
  };
  struct Extent {
    std::uint64_t position;
    std::uint64_t place;
  };

  std::uint64_t new_slab_top() { return (++slabs_used_) * kSlab - 1; }

  std::uint64_t size_;
  std::uint8_t terminator_;
  Buffer<std::uint8_t> bytes_;
  Buffer<std::uint64_t> continuations_;
  Buffer<std::uint64_t> starts_;
  Buffer<std::uint64_t> lengths_;
  std::vector<Thread> threads_;
  std::atomic<std::uint64_t> slabs_used_ = 0;
  // From the text's end to its start. A position here is one past that of the byte, since a row
  // holds the byte before its suffix.
  std::vector<Extent> extents_;
};

}  // namespace bwtlab::detail
