#pragma once

#include <cstdint>
#include <span>

namespace bwtlab::detail {

struct KeyedWord {
  std::uint64_t key;
  std::uint64_t value;
};

/// Radix sorts in place, from the highest bit in which keys differ. They are not stable.
void sort_by_key(std::span<KeyedWord> items);
void sort_words(std::span<std::uint64_t> words);

}  // namespace bwtlab::detail
