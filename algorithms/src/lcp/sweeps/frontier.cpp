#include "lcp/sweeps/frontier.hpp"

#include "rank/rank_support.hpp"

namespace bwtlab::detail {
namespace {

// Turns ascending rows of the union into bounds.
template <unsigned Sides>
class SideCounter {
 public:
  explicit SideCounter(const BitVector& second) : words_(second.words().data()) {}

  Bound<Sides> operator()(std::uint64_t row) {
    if constexpr (Sides == 1) {
      return {row};
    } else {
      for (; word_ < row / 64; ++word_) before_ += std::popcount(words_[word_]);
      const std::uint64_t own = before_ + std::popcount(words_[word_] & low_bits(row % 64));
      return {row - own, own};
    }
  }

 private:
  const Word* words_;
  std::uint64_t word_ = 0;
  std::uint64_t before_ = 0;
};

// The first row from `row` where `level` has a cut and `before` has none, or n.
std::uint64_t next_new_cut(const Level& before, const Level& level, std::uint64_t row) {
  const std::uint64_t n = level.joined.size();
  for (std::uint64_t word = row / 64, from = ~low_bits(row % 64); word * 64 < n; ++word) {
    const Word cuts =
        before.joined.words()[word] & ~level.joined.words()[word] & std::exchange(from, ~Word{0});
    if (cuts != 0) return 64 * word + std::countr_zero(cuts);
  }
  return n;
}

template <unsigned Sides>
void add_node(std::uint64_t depth, std::span<Bound<Sides>> bounds, unsigned symbols, Nodes& nodes) {
  // A level does not tell a terminator from another child of one row, and the traversal need not
  // either. But a node has room for only one child a symbol, so any excess must be terminators,
  // which come first.
  const std::size_t children = bounds.size() - 2;
  if (children > symbols) {
    bounds[children - symbols] = bounds[0];
    bounds = bounds.subspan(children - symbols);
  }
  const WideNode<Sides> node{depth, bounds};
  std::vector<Word>& records = node.rows() <= kWindowRows ? nodes.narrow : nodes.wide;
  const std::size_t start = records.size();
  if (node.rows() <= kWindowRows) {
    records.resize(start + NarrowNode<Sides>::kWords);
    node.narrow().write(&records[start]);
  } else {
    records.resize(start + node.words());
    WideNode<Sides>::write(&records[start], depth, bounds);
  }
}

}  // namespace

template <unsigned Sides>
Frontier frontier_between(const Level& before, const Level& level, std::uint64_t depth,
                          unsigned symbols, unsigned parts) {
  const std::uint64_t n = level.joined.size();
  Frontier frontier{std::vector<Nodes>(parts), n - 1 - before.joined.ones()};
  parallel_for(parts, parts, [&](std::uint64_t part, unsigned) {
    const std::uint64_t part_end = before.joined.next_zero(part_start(n, part + 1, parts));
    SideCounter<Sides> bound_at(level.second);
    std::vector<Bound<Sides>> bounds;
    for (std::uint64_t row = before.joined.next_zero(part_start(n, part, parts));
         (row = next_new_cut(before, level, row)) < part_end;) {
      const std::uint64_t end = before.joined.next_zero(row);
      bounds.assign(2, bound_at(before.joined.last_zero(row)));
      for (; row < end; row = level.joined.next_zero(row + 1)) bounds.push_back(bound_at(row));
      bounds.push_back(bound_at(end));
      add_node<Sides>(depth, bounds, symbols, frontier.parts[part]);
    }
  });
  return frontier;
}

template Frontier frontier_between<1>(const Level&, const Level&, std::uint64_t, unsigned,
                                      unsigned);
template Frontier frontier_between<2>(const Level&, const Level&, std::uint64_t, unsigned,
                                      unsigned);

// A group that starts with a row of the second side has no others. The addition's carry runs from
// each such start through its group.
BitVector settled_documents(Level level) {
  __extension__ unsigned __int128 sum = 0;
  for (std::size_t word = 0; word < level.second.words().size(); ++word) {
    Word& second = level.second.words()[word];
    const Word inside = second & level.joined.words()[word];
    const Word starts = second ^ inside;
    sum = (sum >> 64) + starts + starts + inside;
    second = starts | (inside & ~static_cast<Word>(sum));
  }
  return std::move(level.second);
}

}  // namespace bwtlab::detail
