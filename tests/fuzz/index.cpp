#include <cstring>

#include "bwtlab/suffix_tree/suffix_tree.hpp"
#include "io/index_format.hpp"
#include "tests/fuzz/fuzzing.hpp"

namespace bwtlab::fuzz {
namespace {

void query(const FmIndex& index) {
  const std::vector<std::string_view> patterns = {"A", "CA", "GATTACA", "an", ""};
  index.locate_all(patterns,
                   [&](std::size_t pattern, std::span<std::uint64_t> positions) {
                     require(positions.size() == index.count(patterns[pattern]));
                     for (const std::uint64_t position : positions)
                       index.name(index.place(position).record);
                   },
                   {.threads = 1});
  index.extract(0, 0, index.length(0));
  index.position(index.row(index.size() / 2));
}

std::string with_page_sums(std::string bytes) {
  constexpr std::size_t kPage = detail::PageGuard::kPageBytes;
  bytes = resealed(std::move(bytes));
  const std::size_t summed = bytes.size() - sizeof(std::uint64_t);
  const std::size_t pages = detail::ceil_div(summed, kPage + sizeof(std::uint64_t));
  const std::size_t covered = summed - std::min(summed, pages * sizeof(std::uint64_t));
  for (std::size_t page = 0; page * kPage < covered; ++page) {
    const std::uint64_t sum = detail::PageGuard::sum_of(
        as_bytes(std::string_view(bytes).substr(0, covered).substr(page * kPage, kPage)), page);
    std::memcpy(&bytes[covered + page * sizeof sum], &sum, sizeof sum);
  }
  return bytes;
}

void navigate(const SuffixTree& tree) {
  for (const SuffixTree::Node node : tree.depth_first()) {
    tree.string_depth(node);
    tree.suffix_link(node);
    tree.weiner_link(node, 'A');
    tree.child(node, 'C');
    require(tree.leaf_range(node).size() > 0);
  }
}

}  // namespace

void try_input(std::string_view input) {
  const bool damaged = take_choice(input, 8) == 7;
  if (input.starts_with(detail::kRunIndexFormat.magic) &&
      claims_many_rows(input, sizeof(detail::IndexHeader) / 8))
    return;
  if (input.starts_with(detail::kIndexFormat.magic) && input.size() > 8 && input[8] == 2) {
    try {
      const MemoryFile mapped(damaged ? std::string(input)
                                      : resealed(with_page_sums(std::string(input))));
      query(FmIndex::map(mapped.path(), {.threads = 1}));
    } catch (const Error&) {
      // Loading checks other things, and is tried all the same.
    }
  }
  const MemoryFile file(damaged ? std::string(input) : resealed(std::string(input)));
  query(FmIndex::load(file.path(), {.threads = 1}));
  navigate(SuffixTree::load(file.path(), {.threads = 1}));
}

}  // namespace bwtlab::fuzz
