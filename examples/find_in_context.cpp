// Indexes a sequence file, and prints each match of a pattern with the symbols around it.
#include <algorithm>
#include <bwtlab/bwtlab.hpp>
#include <bwtlab/io/files.hpp>
#include <bwtlab/search/fm_index.hpp>
#include <iostream>

int main(int argc, char** argv) try {
  if (argc != 3) throw std::invalid_argument("usage: find_in_context FILE PATTERN");
  constexpr std::uint64_t kContext = 5;
  const std::string pattern = argv[2];
  const bwtlab::ReadRecords read = bwtlab::read_records({argv[1]});
  const bwtlab::FmIndex index(bwtlab::build_bwt(read.text),
                              {.names = read.names, .fold_case = read.upper_case});

  for (const std::uint64_t position : index.locate(pattern)) {
    const auto [record, offset] = index.place(position);
    const std::uint64_t from = offset - std::min(offset, kContext);
    const std::uint64_t to = std::min(index.length(record), offset + pattern.size() + kContext);
    std::cout << index.name(record) << '\t' << offset << '\t' << index.extract(record, from, to)
              << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
