#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <optional>
#include <random>
#include <span>
#include <type_traits>
#include <vector>

#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/work.hpp"

namespace bwtlab::detail {

/// Bytes are looked up in tables. Any other symbol is only compared, by `<`.
template <class Symbol>
inline constexpr bool kHasTables = std::is_same_v<Symbol, std::uint8_t>;

template <class Symbol>
bool are_equal(const Symbol& left, const Symbol& right) {
  if constexpr (kHasTables<Symbol>) return left == right;
  return !(left < right) && !(right < left);
}

/// Segments shorter than the number of symbols would cost more to count than they save in scanning.
inline std::uint64_t least_segment(std::uint64_t symbols) {
  return std::max<std::uint64_t>(64, symbols);
}

/// Crochemore et al.'s C and R1 (Lemmas 1 and 2): for some chosen symbols, how often each occurs
/// before each of k segments of a string Z. A query scans one segment.
template <class Symbol>
class SegmentRanks {
 public:
  struct Column {
    Symbol symbol;
    /// C: how many symbols of Z are smaller.
    std::uint64_t smaller = 0;
    /// R1: for each segment, and last for the end of Z.
    CountedVector<std::uint64_t> before;
    bool was_selected = false;
  };

  /// `symbols` are ascending. No segment is shorter than `least`. O(|Z| log |symbols|) time.
  SegmentRanks(std::span<const Symbol> z, const std::vector<Symbol>& symbols, std::uint64_t k,
               std::uint64_t least)
      : z_(z), length_(std::max(ceil_div(z.size(), k), least)), segments_(z.size() / length_ + 1) {
    for (const Symbol& symbol : symbols) columns_.push_back(empty_column(symbol));
    if constexpr (kHasTables<Symbol>) {
      count_by_table();
    } else {
      count_by_search(symbols);
    }
  }

  const std::vector<Column>& columns() const { return columns_; }

  /// How often the column's symbol occurs before `place`.
  std::uint64_t rank(const Column& column, std::uint64_t place) const {
    const std::uint64_t segment = place / length_;
    return column.before[segment] + count(column.symbol, segment * length_, place);
  }

  /// The place of the symbol that a stable sort of Z would put at `index`. If that symbol has no
  /// column yet it gets one, in a few more scans of Z.
  std::uint64_t select(std::uint64_t index) {
    auto after = std::partition_point(columns_.begin(), columns_.end(),
                                      [&](const Column& one) { return one.smaller <= index; });
    if (after == columns_.begin() || !holds(after[-1], index))
      after = columns_.insert(after, find_column(index, after - columns_.begin())) + 1;
    Column& column = after[-1];
    column.was_selected = true;
    const std::uint64_t wanted = index - column.smaller;
    std::uint64_t segment = 0;
    std::uint64_t probes = 0;
    for (std::uint64_t candidates = segments_; candidates > 1;
         candidates -= candidates / 2, ++probes)
      segment += column.before[segment + candidates / 2] <= wanted ? candidates / 2 : 0;
    std::uint64_t place = segment * length_;
    for (std::uint64_t seen = column.before[segment]; seen <= wanted; ++place)
      seen += are_equal(z_[place], column.symbol) ? 1 : 0;
    counted_work.reads += probes + place - segment * length_;
    return place - 1;
  }

 private:
  static bool holds(const Column& column, std::uint64_t index) {
    return index - column.smaller < column.before.back();
  }

  Column empty_column(const Symbol& symbol) const {
    return {symbol, 0, CountedVector<std::uint64_t>(segments_ + 1)};
  }

  std::uint64_t count(const Symbol& symbol, std::uint64_t begin, std::uint64_t end) const {
    counted_work.reads += end - begin;
    return std::count_if(z_.begin() + begin, z_.begin() + end,
                         [symbol](const Symbol& other) { return are_equal(other, symbol); });
  }

  std::uint64_t end_of(std::uint64_t segment) const {
    return std::min<std::uint64_t>(z_.size(), (segment + 1) * length_);
  }

  void count_by_table() {
    // Two tables, so that in a run of one symbol a count need not wait for the one before.
    std::array<std::array<std::uint64_t, 256>, 2> counts{};
    for (std::uint64_t segment = 0; segment < segments_; ++segment) {
      for (std::uint64_t at = segment * length_, end = end_of(segment); at < end; ++at)
        ++counts[at % 2][z_[at]];
      for (Column& column : columns_)
        column.before[segment + 1] = counts[0][column.symbol] + counts[1][column.symbol];
    }
    counted_work.reads += z_.size() + segments_ * columns_.size();
    smaller_bytes_.assign(257, 0);
    for (unsigned byte = 0; byte < 256; ++byte)
      smaller_bytes_[byte + 1] = smaller_bytes_[byte] + counts[0][byte] + counts[1][byte];
    for (Column& column : columns_) column.smaller = smaller_bytes_[column.symbol];
  }

  void count_by_search(const std::vector<Symbol>& symbols) {
    // Counter 2i + 1 is for symbol i, and counter 2i for all between that and the one before.
    CountedVector<std::uint64_t> counts(2 * symbols.size() + 1);
    std::uint64_t reads = 0;
    for (std::uint64_t segment = 0; segment < segments_ && !symbols.empty(); ++segment) {
      for (std::uint64_t at = segment * length_, end = end_of(segment); at < end; ++at) {
        std::size_t near = 0;
        for (std::size_t left = symbols.size(); left > 1; left -= left / 2, ++reads)
          near += left / 2 * static_cast<std::size_t>(!(z_[at] < symbols[near + left / 2]));
        ++counts[2 * near + 1 + static_cast<int>(symbols[near] < z_[at]) -
                 static_cast<int>(z_[at] < symbols[near])];
      }
      for (std::size_t at = 0; at < columns_.size(); ++at)
        columns_[at].before[segment + 1] = counts[2 * at + 1];
      reads += end_of(segment) - segment * length_ + columns_.size();
    }
    counted_work.reads += reads;
    std::partial_sum(counts.begin(), counts.end(), counts.begin());
    for (std::size_t at = 0; at < columns_.size(); ++at) columns_[at].smaller = counts[2 * at];
  }

  // Builds the column for select(index), whose symbol lies between columns `next` - 1 and `next`.
  Column find_column(std::uint64_t index, std::size_t next) {
    if constexpr (kHasTables<Symbol>) {
      const auto above = std::upper_bound(smaller_bytes_.begin(), smaller_bytes_.end(), index);
      return counted(above - smaller_bytes_.begin() - 1, above[-1]);
    }
    std::optional<Symbol> low;
    std::optional<Symbol> high;
    if (next > 0) low = columns_[next - 1].symbol;
    if (next < columns_.size()) high = columns_[next].symbol;
    while (true) {
      std::uint64_t at = random_() % z_.size();
      std::uint64_t passed = 0;
      for (; (low && !(*low < z_[at])) || (high && !(z_[at] < *high)); ++passed)
        at = (at + 1) % z_.size();
      const Symbol pivot = z_[at];
      const std::uint64_t smaller =
          std::count_if(z_.begin(), z_.end(), [pivot](const Symbol& one) { return one < pivot; });
      counted_work.reads += passed + z_.size();
      if (smaller > index) {
        high = pivot;
        continue;
      }
      if (Column column = counted(pivot, smaller); holds(column, index)) return column;
      low = pivot;
    }
  }

  Column counted(const Symbol& symbol, std::uint64_t smaller) const {
    Column column = empty_column(symbol);
    column.smaller = smaller;
    for (std::uint64_t segment = 0; segment < segments_; ++segment) {
      column.before[segment + 1] =
          column.before[segment] + count(symbol, segment * length_, end_of(segment));
    }
    return column;
  }

  std::span<const Symbol> z_;
  std::uint64_t length_;
  std::uint64_t segments_;
  std::vector<Column> columns_;
  CountedVector<std::uint64_t> smaller_bytes_;
  std::mt19937_64 random_;
};

}  // namespace bwtlab::detail
