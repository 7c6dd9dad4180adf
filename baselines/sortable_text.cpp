#include "baselines/sortable_text.hpp"

#include <numeric>

#include "bwtlab/transform/cells.hpp"

namespace bwtlab::baselines {
namespace {

constexpr unsigned kBase = 255;

unsigned digits_for(std::uint64_t strings) {
  unsigned digits = 0;
  for (std::uint64_t last = strings - 1; last > 0; last /= kBase) ++digits;
  return digits;
}

}  // namespace

std::uint64_t SortableText::size_for(const Text& text) {
  const std::uint64_t strings = text.composition().strings;
  return strings == 1 ? text.size() - 1 : text.size() + strings * digits_for(strings);
}

SortableText::SortableText(const Text& text)
    : digits_(digits_for(text.composition().strings)),
      terminator_(text.composition().terminator),
      size_(size_for(text)),
      bytes_(size_ + 1) {
  std::iota(original_.begin(), original_.end(), 0);
  if (is_single()) {
    text.source().read(0, {bytes_.data(), size_});
    return;
  }
  // Bytes below the terminator move up by one to free byte 0.
  for (unsigned byte = 1; byte <= terminator_; ++byte) original_[byte] = byte - 1;
  std::uint8_t* next = bytes_.data();
  std::uint64_t string = 0;
  for_each_piece(text.source(), [&](std::uint64_t, Bytes piece) {
    for (const std::uint8_t byte : piece) {
      if (byte != terminator_) {
        *next++ = byte + (byte < terminator_ ? 1 : 0);
        continue;
      }
      std::uint64_t rest = string++;
      for (unsigned digit = digits_; digit > 0; --digit, rest /= kBase)
        next[digit] = rest % kBase + 1;
      next += digits_ + 1;
    }
  });
}

}  // namespace bwtlab::baselines
