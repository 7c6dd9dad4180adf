#pragma once

#include <cstdint>
#include <span>

#include "bwtlab/core/buffer.hpp"

namespace bwtlab::detail {

/// The distinct phrases, numbered in order of first occurrence. A phrase is closed if it ends with
/// a trigger, which also starts the next phrase. Any other phrase ends its string.
template <class Symbol>
class Dictionary {
 public:
  using Phrase = std::span<const Symbol>;

  /// `overlap` is the length of a trigger.
  explicit Dictionary(unsigned overlap) : overlap_(overlap) { entries_.ensure(1); }

  unsigned overlap() const { return overlap_; }
  std::uint32_t size() const { return size_; }
  std::span<Symbol> symbols() { return {symbols_.data(), entries_[size_].start}; }
  /// The rows of the dictionary's BWT: all symbols, and a terminator for each phrase.
  std::uint64_t rows() const { return entries_[size_].start + size_; }
  std::uint64_t size_in_bytes() const {
    return entries_[size_].start * sizeof(Symbol) + size_ * sizeof(Entry) +
           slots_.size() * sizeof(slots_[0]);
  }

  Phrase operator[](std::uint32_t phrase) const {
    return {symbols_.data() + entries_[phrase].start, symbols_.data() + entries_[phrase + 1].start};
  }
  bool is_closed(std::uint32_t phrase) const { return entries_[phrase].is_closed; }
  /// The phrase without its closing trigger, which the next phrase repeats.
  Phrase owned(std::uint32_t phrase) const {
    const Phrase whole = (*this)[phrase];
    return whole.first(whole.size() - (is_closed(phrase) ? overlap_ : 0));
  }
  /// The phrase's index in ParseLevel's history.
  std::uint32_t& history_index(std::uint32_t phrase) { return entries_[phrase].history_index; }

  std::uint32_t find_or_add(Phrase phrase, bool is_closed);
  /// Frees the hash table. find_or_add must not be called afterwards.
  void drop_table() { slots_ = {}; }

 private:
  struct Entry {
    std::uint64_t start;
    std::uint32_t history_index;
    bool is_closed;
  };

  void grow_table();

  unsigned overlap_;
  std::uint32_t size_ = 0;
  Buffer<Symbol> symbols_{0, sizeof(Symbol) == 1 ? Pages::huge : Pages::normal};
  // One for each phrase, and a sentinel.
  Buffer<Entry> entries_;
  // A hash table with linear probing. A slot holds the hash's high half, and the phrase number + 1.
  Buffer<std::uint64_t> slots_;
};

}  // namespace bwtlab::detail
