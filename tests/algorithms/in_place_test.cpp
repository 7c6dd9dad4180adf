#include "bwtlab/transform/in_place.hpp"

#include <gtest/gtest.h>

#include <memory>

#include "bwtlab/transform/bwt.hpp"
#include "bwtlab/transform/invert.hpp"
#include "tests/algorithms/allocations.hpp"
#include "tests/common/plain.hpp"

namespace bwtlab {
namespace {

// It can only be moved and compared by `<`. The terminator holds nothing, so comparing it would
// crash.
struct Opaque {
  std::unique_ptr<int> value;

  bool operator<(const Opaque& other) const { return *value < *other.value; }
};

std::string spell(const std::vector<Opaque>& cells, char terminator) {
  std::string bytes;
  for (const Opaque& cell : cells)
    bytes += cell.value ? static_cast<char>(*cell.value / 1000) : terminator;
  return bytes;
}

TEST(InPlace, NeedsOnlyLessThanAndAllocatesNothing) {
  for (const test::Sample& sample : test::samples(30)) {
    if (sample.kind != Kind::text || sample.strings[0].size() > 1100) continue;
    const test::Plain plain(sample);
    const char terminator = static_cast<char>(plain.composition.terminator);
    std::vector<Opaque> cells;
    for (const unsigned char byte : sample.strings[0])
      cells.push_back({std::make_unique<int>(1000 * byte)});
    cells.emplace_back();
    std::vector<std::uint64_t> lcp(cells.size(), 99);

    std::size_t row = 0;
    EXPECT_EQ(test::allocations_in([&] { row = in_place_bwt(std::span(cells)); }).count, 0);
    ASSERT_EQ(spell(cells, terminator), plain.bwt) << sample;
    EXPECT_EQ(test::allocations_in([&] { in_place_unbwt(std::span(cells), row); }).count, 0);
    ASSERT_EQ(spell(cells, terminator), sample.strings[0] + terminator) << sample;
    EXPECT_EQ(
        test::allocations_in([&] { in_place_bwt_lcp(std::span(cells), std::span(lcp)); }).count, 0);
    ASSERT_EQ(spell(cells, terminator), plain.bwt) << sample;
    ASSERT_EQ(lcp, plain.lcp) << sample;
  }
}

TEST(InPlace, InvertsBytesWithoutAllocating) {
  std::vector<std::uint8_t> cells = {'A', 'N', 'N', 'B', '#', 'A', 'A'};
  EXPECT_EQ(test::allocations_in([&] { in_place_unbwt(std::span(cells), 4); }).count, 0);
  EXPECT_EQ(std::string(cells.begin(), cells.end()), "BANANA#");
}

// Buffers of this size come from operator new, where they can be counted.
TEST(InPlace, EntriesTakeOnlyTheirOutput) {
  constexpr std::size_t kSize = 12'000;
  constexpr std::size_t kFixed = 1000;
  const Text text = Text::from_text(test::random_string(1, kSize - 1, "ACGT"));
  const Bwt bwt = bwt_blockwise(text);
  const auto expect_bytes = [&](std::size_t output, auto&& run) {
    const std::size_t bytes = test::allocations_in(run).bytes;
    EXPECT_GE(bytes, output);
    EXPECT_LT(bytes, output + kFixed);
  };
  expect_bytes(kSize, [&] { bwt_crochemore(text); });
  expect_bytes(kSize, [&] { bwt_crochemore_simd(text); });
  expect_bytes(kSize, [&] { unbwt_crochemore(bwt); });
  expect_bytes(5 * kSize, [&] { bwt_lcp_louza_telles(text); });
}

TEST(InPlace, SaysWhenAValueDoesNotFit) {
  for (const std::size_t length : {256, 257}) {
    std::vector<char> cells(length + 1, 'A');
    std::vector<std::uint8_t> lcp(cells.size());
    EXPECT_EQ(in_place_bwt_lcp(std::span(cells), std::span(lcp)).fits, length == 256);
    EXPECT_EQ(lcp.back(), 255);
  }
}

}  // namespace
}  // namespace bwtlab
