#include "bwtlab/transform/detail/breakpoints.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "bwtlab/core/work.hpp"

namespace bwtlab::detail {
namespace {

template <class Array>
void insert_at(Array& array, unsigned size, unsigned at, typename Array::value_type value) {
  std::copy_backward(array.begin() + at, array.begin() + size, array.begin() + size + 1);
  array[at] = value;
  counted_work.moves += size - at + 1;
}

template <class Array>
void move_upper_half(Array& from, Array& to) {
  std::swap_ranges(from.begin() + from.size() / 2, from.end(), to.begin());
  counted_work.moves += from.size() / 2;
}

}  // namespace

// Every branch but the root is at least half full.
std::uint64_t Breakpoints::most_branches(std::uint64_t most) {
  return most_leaves(most) / (kFanOut / 2 - 1) + 2;
}

std::uint64_t Breakpoints::bytes_for(std::uint64_t most, unsigned symbols) {
  return most_leaves(most) * sizeof(Leaf) +
         most_branches(most) * (sizeof(Branch) + (symbols + 1) * sizeof(PerChild));
}

Breakpoints::Breakpoints(std::uint64_t most, unsigned symbols)
    : symbols_(symbols),
      leaves_(most_leaves(most)),
      branches_(most_branches(most)),
      counts_(branches_.size() * (symbols + 1)) {
  branches_[root_].size = 1;
}

bool Breakpoints::is_full(std::uint32_t node, unsigned height) const {
  return height == 0 ? leaves_[node].size == kLeafSize : branches_[node].size == kFanOut;
}

void Breakpoints::split_child(std::uint32_t parent, unsigned slot, unsigned child_height) {
  Branch& branch = branches_[parent];
  const std::uint32_t lower = branch.children[slot];
  const std::uint32_t upper = child_height == 0 ? leaves_used_++ : branches_used_++;
  for (unsigned column = 0; column <= symbols_; ++column)
    insert_at(counts(parent, column), branch.size, slot + 1, 0);
  const auto transfer = [&](unsigned column, std::uint32_t count) {
    counts(parent, column)[slot] -= count;
    counts(parent, column)[slot + 1] += count;
  };
  if (child_height == 0) {
    move_upper_half(leaves_[lower].symbols, leaves_[upper].symbols);
    move_upper_half(leaves_[lower].places, leaves_[upper].places);
    leaves_[lower].size = leaves_[upper].size = kLeafSize / 2;
    for (unsigned at = 0; at < kLeafSize / 2; ++at) transfer(leaves_[upper].symbols[at], 1);
    transfer(symbols_, kLeafSize / 2);
  } else {
    move_upper_half(branches_[lower].children, branches_[upper].children);
    move_upper_half(branches_[lower].first_places, branches_[upper].first_places);
    branches_[lower].size = branches_[upper].size = kFanOut / 2;
    for (unsigned column = 0; column <= symbols_; ++column) {
      PerChild& moved = counts(upper, column);
      move_upper_half(counts(lower, column), moved);
      transfer(column, std::accumulate(moved.begin(), moved.end(), 0U));
    }
  }
  const std::uint64_t first_place =
      child_height == 0 ? leaves_[upper].places[0] : branches_[upper].first_places[0];
  insert_at(branch.first_places, branch.size, slot + 1, first_place);
  insert_at(branch.children, branch.size++, slot + 1, upper);
}

Breakpoints::Inserted Breakpoints::insert(std::uint64_t row, unsigned symbol) {
  if (is_full(root_, height_)) {
    const std::uint32_t below = std::exchange(root_, branches_used_++);
    branches_[root_] = {.size = 1, .children = {below}};
    for (unsigned column = 0; column <= symbols_; ++column) {
      counts(root_, column)[0] =
          std::accumulate(counts(below, column).begin(), counts(below, column).end(), 0U);
    }
    ++height_;
  }
  // On the way down, the breakpoints passed are subtracted from `row`, which leaves the place.
  std::uint64_t equal_before = 0;
  std::uint32_t node = root_;
  for (unsigned height = height_; height-- > 0;) {
    const Branch& branch = branches_[node];
    PerChild& sizes = counts(node, symbols_);
    PerChild& equal = counts(node, symbol);
    unsigned slot = 0;
    while (true) {
      for (; slot + 1 < branch.size && branch.first_places[slot + 1] + sizes[slot] < row; ++slot) {
        row -= sizes[slot];
        equal_before += equal[slot];
      }
      if (!is_full(branch.children[slot], height)) break;
      split_child(node, slot, height);
    }
    counted_work.reads += slot + 1;
    ++sizes[slot];
    ++equal[slot];
    node = branch.children[slot];
  }
  Leaf& leaf = leaves_[node];
  unsigned at = 0;
  for (; at < leaf.size && leaf.places[at] < row; ++at, --row)
    equal_before += leaf.symbols[at] == symbol ? 1 : 0;
  counted_work.reads += at + 1;
  insert_at(leaf.symbols, leaf.size, at, symbol);
  insert_at(leaf.places, leaf.size++, at, row);
  return {row, equal_before};
}

void Breakpoints::visit_below(std::uint32_t node, unsigned height,
                              const std::function<void(std::uint64_t, unsigned)>& visit) const {
  if (height == 0) {
    const Leaf& leaf = leaves_[node];
    for (unsigned at = 0; at < leaf.size; ++at) visit(leaf.places[at], leaf.symbols[at]);
    return;
  }
  for (unsigned slot = 0; slot < branches_[node].size; ++slot) {
    visit_below(branches_[node].children[slot], height - 1, visit);
  }
}

void Breakpoints::for_each(const std::function<void(std::uint64_t, unsigned)>& visit) const {
  visit_below(root_, height_, visit);
}

}  // namespace bwtlab::detail
