// What the papers' algorithms did on this thread, so that their bounds can be tested without a
// clock. A loop adds its length once, when it ends, so that counting does not slow it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

namespace bwtlab {

struct Work {
  /// Cells that were compared, counted or looked up. A word of packed symbols is one cell.
  std::uint64_t reads = 0;
  /// Cells that were moved or copied.
  std::uint64_t moves = 0;
  /// On a block of DNA, on one level of a wavelet matrix, or in a table.
  std::uint64_t ranks = 0;
  /// The most that was allocated at once beside the input, its rank structure and the output.
  std::uint64_t working_bits = 0;
};

/// It only grows. Assign {} to start again.
inline constinit thread_local Work counted_work;

namespace detail {

/// The bytes of this thread's Buffers and CountedVectors. Another thread may free them, hence the
/// sign.
struct Allocated {
  std::int64_t now = 0;
  std::int64_t most = 0;

  void add(std::size_t bytes) { most = std::max(most, now += static_cast<std::int64_t>(bytes)); }
  void remove(std::size_t bytes) { now -= static_cast<std::int64_t>(bytes); }
};
inline constinit thread_local Allocated allocated;

/// What is allocated while it lives counts towards Work::working_bits.
class WorkingSpace {
 public:
  WorkingSpace() : start_(allocated.now), outer_most_(std::exchange(allocated.most, start_)) {}
  WorkingSpace(const WorkingSpace&) = delete;
  WorkingSpace& operator=(const WorkingSpace&) = delete;
  ~WorkingSpace() {
    const auto bytes = static_cast<std::uint64_t>(allocated.most - start_);
    counted_work.working_bits = std::max(counted_work.working_bits, 8 * bytes);
    allocated.most = std::max(allocated.most, outer_most_);
  }

 private:
  std::int64_t start_;
  std::int64_t outer_most_;
};

template <class T>
struct CountingAllocator {
  using value_type = T;  // NOLINT(readability-identifier-naming)

  CountingAllocator() = default;
  template <class Other>
  explicit CountingAllocator(const CountingAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t size) {
    T* const memory = std::allocator<T>().allocate(size);
    allocated.add(size * sizeof(T));
    return memory;
  }
  void deallocate(T* memory, std::size_t size) {
    allocated.remove(size * sizeof(T));
    std::allocator<T>().deallocate(memory, size);
  }
  bool operator==(const CountingAllocator&) const = default;
};

template <class T>
using CountedVector = std::vector<T, CountingAllocator<T>>;

}  // namespace detail
}  // namespace bwtlab
