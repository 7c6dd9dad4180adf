#include "bwt/bcr/column_group.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>

#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/detail/changed_input.hpp"
#include "bwtlab/core/parallel.hpp"

namespace bwtlab::detail {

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

struct ColumnGroup::Strings {
  static constexpr std::uint64_t kInBatch = 256;

  std::vector<std::uint16_t> lengths;
  /// The position of each batch of strings that is read at once, and the end of the last.
  std::vector<std::uint64_t> batch_starts;
};

ColumnGroup::ColumnGroup(const Text& text, Consume consume, std::uint64_t first, std::uint64_t end,
                         std::span<std::uint32_t> numbers, unsigned threads)
    : text_(text),
      base_(std::max(2U, text.composition().symbols())),
      digits_(base_ <= 4   ? 4
              : base_ <= 6 ? 3
                           : 2),
      as_long_as_(kLongest + 2) {
  assert(base_ <= kTerminator);
  const SymbolCodes codes(text.composition());
  for (unsigned code = 1; code < codes.size(); ++code) digit_of_[codes.bytes[code]] = code - 1;

  Strings strings;
  strings.lengths.reserve(numbers.size());
  std::uint64_t start = first;
  for_each_string_end(text, first, end, [&](std::uint64_t next) {
    const std::uint64_t length = next - 1 - start;
    const std::uint64_t count = strings.lengths.size();
    if (count == numbers.size() || length > kLongest) throw_changed_while_read("the text");
    if (count % Strings::kInBatch == 0) strings.batch_starts.push_back(start);
    strings.lengths.push_back(length);
    start = next;
  });
  const std::uint64_t batches = strings.batch_starts.size();
  strings.batch_starts.push_back(start);
  number(strings, numbers);

  // In waves, after each of which the text that it has read can go.
  const std::uint64_t wave = std::max<std::uint64_t>(256, batches / 64);
  std::vector<std::vector<std::uint8_t>> staging(threads);
  for (std::uint64_t done = 0; done < batches; done += wave) {
    const std::uint64_t count = std::min(wave, batches - done);
    // Neighbouring batches share cache lines in each slab.
    const std::uint64_t parts = std::min<std::uint64_t>(count, 4 * threads);
    parallel_for(threads, parts, [&](std::uint64_t part, unsigned thread) {
      for (std::uint64_t batch = part_start(count, part, parts);
           batch < part_start(count, part + 1, parts); ++batch)
        pack(strings, done + batch, numbers.data(), staging[thread]);
    });
    if (consume == Consume::yes) free_text(text, first, strings.batch_starts[done + count]);
  }
}

void ColumnGroup::number(const Strings& strings, std::span<std::uint32_t> numbers) {
  for (const std::uint16_t length : strings.lengths) ++as_long_as_[length];
  std::partial_sum(as_long_as_.rbegin(), as_long_as_.rend(), as_long_as_.rbegin());
  std::vector<std::uint32_t> next(as_long_as_.begin() + 1, as_long_as_.end());
  for (std::uint64_t string = 0; string < size(); ++string)
    numbers[string] = next[strings.lengths[string]]++;

  // An odd number of lines each, or the stores of one string would all fall in one set of the
  // cache.
  slab_starts_ = {0};
  for (std::uint64_t depth = 0; depth <= kLongest && as_long_as_[depth] > 0; depth += digits_)
    slab_starts_.push_back(slab_starts_.back() + 64 * (ceil_div(as_long_as_[depth], 64) | 1));
  // A huge page in each would take memory long before the text gives it back.
  constexpr std::uint64_t kLeastForHugePages = 32 << 20;
  slabs_ = Buffer<std::uint8_t>(slab_starts_.back(),
                                size() < kLeastForHugePages ? Pages::normal : Pages::huge);
}

void ColumnGroup::pack(const Strings& strings, std::uint64_t batch, const std::uint32_t* numbers,
                       std::vector<std::uint8_t>& bytes) {
  constexpr std::size_t kLoaded = sizeof(std::uint32_t);
  bytes.resize(kLoaded + strings.batch_starts[batch + 1] - strings.batch_starts[batch]);
  text_.source().read(strings.batch_starts[batch], std::span(bytes).subspan(kLoaded));
  translate_bytes(std::span(bytes).subspan(kLoaded), digit_of_);
  // The top byte of a product with this is the number whose lowest digit is the word's last byte.
  std::uint32_t weights = 0;
  for (unsigned digit = 0, weight = 1; digit < digits_; ++digit, weight *= base_)
    weights |= weight << 8 * digit;

  const unsigned digits = digits_;
  const std::uint64_t* const slab_starts = slab_starts_.data();
  const std::uint8_t* string_end = bytes.data() + kLoaded - 1;
  const std::uint64_t end = std::min(size(), (batch + 1) * Strings::kInBatch);
  for (std::uint64_t string = batch * Strings::kInBatch; string < end; ++string) {
    const std::uint8_t* const string_start = string_end + 1;
    string_end = string_start + strings.lengths[string];
    std::uint8_t* const own = slabs_.data() + numbers[string];
    const std::uint64_t* slab = slab_starts;
    for (const std::uint8_t* next = string_end; next > string_start; next -= digits) {
      std::uint32_t word = 0;
      std::memcpy(&word, next - kLoaded, kLoaded);
      own[*slab++] = word * weights >> 24;
    }
  }
}

ColumnGroup::Column ColumnGroup::column(std::uint64_t depth) {
  assert(depth <= kLongest && as_long_as_[depth] > 0);
  const std::uint64_t start = slab_starts_[depth / digits_];
  if (depth % digits_ == 0) slabs_.release_front(start);
  Column column{slabs_.data() + start, as_long_as_[depth + 1], text_.composition().symbols(), {}};
  unsigned weight = 1;
  for (unsigned digit = 0; digit < depth % digits_; ++digit) weight *= base_;
  for (unsigned byte = 0; byte < 256; ++byte) column.digit[byte] = byte / weight % base_;
  return column;
}

}  // namespace bwtlab::detail
