#include "bwtlab/transform/detail/blockwise/column_group.hpp"

#include <algorithm>

#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/detail/changed_input.hpp"
#include "bwtlab/core/detail/parallel.hpp"
#include "bwtlab/core/detail/sources.hpp"

namespace bwtlab::detail {
namespace {

constexpr unsigned kNumberShift = 3 * ColumnGroup::kHeld;

// Calls `visit(position)` with the position after each terminator from `first` to `end`.
template <class Visit>
void for_each_string_end(const Text& text, std::uint64_t first, std::uint64_t end, Visit&& visit) {
  const char terminator = static_cast<char>(text.composition().terminator);
  std::vector<std::uint8_t> piece(64 << 10);
  for (; first < end; first += piece.size()) {
    piece.resize(std::min(piece.size(), end - first));
    text.source().read(first, piece);
    const std::string_view bytes = as_chars(piece);
    for (std::size_t at = 0; (at = bytes.find(terminator, at)) != std::string_view::npos;)
      visit(first + ++at);
  }
}

}  // namespace

GroupBounds find_groups(const Text& text, std::uint64_t group) {
  GroupBounds bounds{{0}};
  std::uint64_t start = 0;
  std::uint64_t in_group = 0;
  for_each_string_end(text, 0, text.size(), [&](std::uint64_t next) {
    bounds.longest = std::max(bounds.longest, next - 1 - std::exchange(start, next));
    if (++in_group < group && next < text.size()) return;
    bounds.starts.push_back(next);
    in_group = 0;
  });
  return bounds;
}

ColumnGroup::ColumnGroup(const Text& text, const SymbolCodes& codes, std::uint64_t first,
                         std::uint64_t end, std::uint64_t most)
    : text_(text), codes_(codes), first_(first) {
  starts_.reserve(most + 1);
  starts_.push_back(0);
  for_each_string_end(text, first, end,
                      [&](std::uint64_t next) { starts_.push_back(next - first); });
  if (size() > most) throw_changed_while_read("the text");
}

void ColumnGroup::pack(std::uint64_t depth, std::uint64_t* strings, unsigned threads) const {
  constexpr std::uint64_t kAtOnce = 256;
  std::vector<std::vector<std::uint8_t>> staging(threads);
  parallel_for(threads, ceil_div(size(), kAtOnce), [&](std::uint64_t batch, unsigned thread) {
    const std::uint64_t first = batch * kAtOnce;
    const std::uint64_t end = std::min(size(), first + kAtOnce);
    std::vector<std::uint8_t>& bytes = staging[thread];
    bytes.resize(kHeld + starts_[end] - starts_[first]);
    text_.source().read(first_ + starts_[first], std::span(bytes).subspan(kHeld));
    for (std::uint64_t string = first; string < end; ++string) {
      const std::uint64_t length = starts_[string + 1] - starts_[string] - 1;
      const std::uint64_t left = length - std::min(length, depth);
      const std::uint8_t* const window = bytes.data() + (starts_[string] - starts_[first]) + left;
      std::uint64_t held = 0;
#pragma GCC unroll 13
      for (unsigned at = 0; at < kHeld; ++at) held = 8 * held + codes_.of_byte[window[at]];
      strings[string] =
          string << kNumberShift | (held & low_bits(3 * std::min<std::uint64_t>(left, kHeld)));
    }
  });
}

void ColumnGroup::start(Column& column, unsigned threads) const {
  pack(0, column.strings.data(), threads);
  for (std::uint64_t string = 0; string < size(); ++string) {
    column.insertions[string] = Insertion::pack(string, column.strings[string] % 8);
  }
}

void ColumnGroup::refill(Column& column, std::uint64_t count, std::uint64_t depth,
                         std::uint64_t* spare, unsigned threads) const {
  pack(depth, spare, threads);
  parallel_for(threads, threads, [&](std::uint64_t part, unsigned) {
    const std::span strings(column.strings.data() + part_start(count, part, threads),
                            column.strings.data() + part_start(count, part + 1, threads));
    for (std::uint64_t& string : strings) string = spare[string >> kNumberShift];
  });
}

}  // namespace bwtlab::detail
