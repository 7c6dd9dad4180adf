#include "bwtlab/core/buffer.hpp"

#include <malloc.h>
#include <sys/mman.h>

#include <cstring>
#include <new>

#include "bwtlab/core/work.hpp"

namespace bwtlab {
namespace {

constexpr std::align_val_t kCacheLine{64};

// Small blocks come from the heap, where they are cheaper. AddressSanitizer guards only those.
#ifdef BWTLAB_SANITIZED
constexpr std::size_t kLeastMapped = 512 << 10;
#else
constexpr std::size_t kLeastMapped = 64 << 10;
#endif

// ThreadSanitizer does not see mremap. It would report a race when one thread's block moves to an
// address that another thread's block has left.
#if defined(__SANITIZE_THREAD__)
constexpr bool kMayRemap = false;
#elif defined(__has_feature)
constexpr bool kMayRemap = !__has_feature(thread_sanitizer);
#else
constexpr bool kMayRemap = true;
#endif

bool is_mapped(std::size_t bytes) { return bytes >= kLeastMapped; }

}  // namespace

void return_freed_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

RawMemory::RawMemory(std::size_t bytes, Pages pages) : size_(bytes), pages_(pages) {
  if (!is_mapped(bytes)) {
    data_ = std::memset(::operator new(bytes, kCacheLine), 0, bytes);
    detail::allocated.add(bytes);
    return;
  }
  data_ = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (data_ == MAP_FAILED) throw std::bad_alloc();
  detail::allocated.add(bytes);
  // Only advice: a kernel without huge pages refuses it, and nothing is lost but speed.
  madvise(data_, bytes, pages == Pages::huge ? MADV_HUGEPAGE : MADV_NOHUGEPAGE);
}

RawMemory RawMemory::borrowed(const void* data, std::size_t bytes) {
  RawMemory memory;
  memory.data_ = const_cast<void*>(data);
  memory.size_ = bytes;
  memory.is_borrowed_ = true;
  return memory;
}

RawMemory::~RawMemory() {
  if (is_borrowed_) return;
  detail::allocated.remove(size_);
  if (is_mapped(size_)) {
    munmap(data_, size_);
  } else {
    ::operator delete(data_, kCacheLine);
  }
}

void RawMemory::release_front(std::size_t bytes) {
  // A multiple of every page size, as the call rounds up to a whole page.
  constexpr std::size_t kUnit = 64 << 10;
  if (is_mapped(size_)) madvise(data_, bytes / kUnit * kUnit, MADV_DONTNEED);
}

void RawMemory::grow(std::size_t bytes) {
  if (kMayRemap && is_mapped(size_)) {
    void* moved = mremap(data_, size_, bytes, MREMAP_MAYMOVE);
    if (moved == MAP_FAILED) throw std::bad_alloc();
    detail::allocated.add(bytes - size_);
    data_ = moved;
    size_ = bytes;
    return;
  }
  RawMemory larger(bytes, pages_);
  if (size_ > 0) std::memcpy(larger.data_, data_, size_);
  swap(larger);
}

}  // namespace bwtlab
