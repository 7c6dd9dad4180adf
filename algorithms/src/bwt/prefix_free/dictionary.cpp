#include "bwt/prefix_free/dictionary.hpp"

#include <xxhash.h>

#include <algorithm>

namespace bwtlab::detail {
namespace {

std::uint64_t first_slot(std::uint64_t hash, std::uint64_t slots) {
  return (hash >> 32) * slots >> 32;
}

}  // namespace

template <class Symbol>
std::uint32_t Dictionary<Symbol>::find_or_add(Phrase phrase, bool is_closed) {
  if (size_ >= slots_.size() / 3 * 2) grow_table();
  const std::uint64_t hash = XXH3_64bits(phrase.data(), phrase.size_bytes()) >> 32 << 32;
  std::uint64_t slot = first_slot(hash, slots_.size());
  for (; slots_[slot] != 0; slot = (slot + 1) & (slots_.size() - 1)) {
    const std::uint64_t number = (slots_[slot] ^ hash) - 1;
    if (number >> 32 == 0 && std::ranges::equal((*this)[number], phrase)) return number;
  }
  const std::uint64_t start = entries_[size_].start;
  symbols_.ensure(start + phrase.size());
  std::ranges::copy(phrase, symbols_.data() + start);
  entries_.ensure(size_ + 2);
  entries_[size_].is_closed = is_closed;
  entries_[size_ + 1].start = start + phrase.size();
  slots_[slot] = hash | ++size_;
  return size_ - 1;
}

template <class Symbol>
void Dictionary<Symbol>::grow_table() {
  constexpr std::size_t kFewest = 64;
  const Buffer<std::uint64_t> old =
      std::exchange(slots_, Buffer<std::uint64_t>(std::max(kFewest, 2 * slots_.size())));
  for (const std::uint64_t held : old) {
    if (held == 0) continue;
    std::uint64_t slot = first_slot(held, slots_.size());
    while (slots_[slot] != 0) slot = (slot + 1) & (slots_.size() - 1);
    slots_[slot] = held;
  }
}

template class Dictionary<std::uint8_t>;
template class Dictionary<std::uint32_t>;

}  // namespace bwtlab::detail
