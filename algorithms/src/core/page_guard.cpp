#include "core/page_guard.hpp"

#include <xxhash.h>

#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/error.hpp"

namespace bwtlab::detail {

std::uint64_t PageGuard::sum_of(Bytes page, std::uint64_t number) {
  // Adding the page's number detects misplaced pages.
  return XXH3_64bits(page.data(), page.size()) + number;
}

PageGuard::PageGuard(std::shared_ptr<const std::uint8_t> file, std::uint64_t covered)
    : file_(std::move(file)),
      covered_(covered),
      is_checked_(ceil_div(covered, kPageBytes), Pages::normal) {}

void PageGuard::check_page(std::uint64_t page) const {
  const Bytes rest = bytes().subspan(page * kPageBytes);
  if (sum_of(rest.first(std::min(rest.size(), kPageBytes)), page) !=
      load_word(file_.get() + covered_ + page * sizeof(std::uint64_t)))
    throw InvalidInput("the index is damaged: the checksum of a page differs");
  std::atomic_ref(is_checked_[page]).store(true, std::memory_order_relaxed);
}

void throw_inconsistent_index() { throw InvalidInput("the index is damaged: its parts disagree"); }

}  // namespace bwtlab::detail
