#include "bwtlab/transform/detail/blockwise/column_group.hpp"

#include <algorithm>
#include <bit>

#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/detail/changed_input.hpp"
#include "bwtlab/core/detail/parallel.hpp"
#include "bwtlab/core/detail/sources.hpp"

namespace bwtlab::detail {
namespace {

constexpr std::uint64_t kStringsInBatch = 256;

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
    : text_(text), codes_(codes), held_((64 - std::bit_width(most)) / 3) {
  lengths_.reserve(most);
  std::uint64_t start = first;
  for_each_string_end(text, first, end, [&](std::uint64_t next) {
    const std::uint64_t length = next - 1 - start;
    if (size() == most || length > kLongest) throw_changed_while_read("the text");
    if (size() % kStringsInBatch == 0) batch_starts_.push_back(start);
    lengths_.push_back(length);
    start = next;
  });
  batch_starts_.push_back(start);
}

void ColumnGroup::pack(std::uint64_t depth, std::uint64_t* strings, unsigned threads) const {
  std::vector<std::vector<std::uint8_t>> staging(threads);
  parallel_for(threads, batch_starts_.size() - 1, [&](std::uint64_t batch, unsigned thread) {
    const std::uint64_t held = held_;
    std::vector<std::uint8_t>& bytes = staging[thread];
    bytes.resize(held + batch_starts_[batch + 1] - batch_starts_[batch]);
    text_.source().read(batch_starts_[batch], std::span(bytes).subspan(held));
    const std::uint8_t* before_string = bytes.data();
    const std::uint64_t end = std::min(size(), (batch + 1) * kStringsInBatch);
    for (std::uint64_t string = batch * kStringsInBatch; string < end; ++string) {
      const std::uint64_t length = lengths_[string];
      const std::uint64_t left = length - std::min(length, depth);
      std::uint64_t packed = 0;
#pragma GCC unroll 8
      for (const std::uint8_t byte : std::span(before_string + left, held))
        packed = 8 * packed + codes_.of_byte[byte];
      strings[string] = string << (3 * held) | (packed & low_bits(3 * std::min(left, held)));
      before_string += length + 1;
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
    for (std::uint64_t& string : strings) string = spare[string >> (3 * held_)];
  });
}

}  // namespace bwtlab::detail
