#include "bwtlab/rank/wavelet_matrix.hpp"

#include <map>
#include <random>

#include "bwtlab/core/error.hpp"
#include "bwtlab/core/sources.hpp"
#include "tests/common/files.hpp"
#include "tests/common/plain.hpp"

namespace bwtlab {
namespace {

using Symbol = WaveletMatrix::Symbol;
using Symbols = std::vector<std::uint32_t>;

Symbols random_symbols(std::mt19937_64& random, std::size_t n, std::uint64_t sigma) {
  Symbols symbols(n);
  for (std::uint32_t& symbol : symbols) symbol = random() % sigma;
  return symbols;
}

Interval random_rows(std::mt19937_64& random, std::uint64_t n) {
  const std::uint64_t begin = random() % (n + 1);
  return {begin, std::min(n, begin + random() % (1 << random() % 8))};
}

Interval plain_step(const Symbols& symbols, Symbol symbol, Interval rows) {
  Interval step{};
  for (std::size_t row = 0; row < symbols.size(); ++row) {
    step.begin +=
        std::pair<Symbol, std::uint64_t>(symbols[row], row) < std::pair(symbol, rows.begin) ? 1 : 0;
    step.end +=
        std::pair<Symbol, std::uint64_t>(symbols[row], row) < std::pair(symbol, rows.end) ? 1 : 0;
  }
  return step;
}

std::set<Symbol> plain_distinct(const Symbols& symbols, Interval rows) {
  std::set<Symbol> distinct(symbols.data() + rows.begin, symbols.data() + rows.end);
  distinct.erase(0);
  return distinct;
}

TEST(WaveletMatrix, AccessRankAndSelectAgreeWithAScan) {
  std::mt19937_64 random(1);
  for (const auto& [n, sigma] : {std::pair<std::size_t, std::uint64_t>{1, 1},
                                 {63, 2},
                                 {64, 3},
                                 {127, 5},
                                 {128, 257},
                                 {129, 129},
                                 {4097, 4097},
                                 {500, 1ULL << 32},
                                 {65'536, 2},
                                 {70'000, 21}}) {
    const Symbols symbols = random_symbols(random, n, sigma);
    test::for_each_instruction_set([&, n = n](InstructionSet) {
      const WaveletMatrix matrix(symbols);
      ASSERT_EQ(matrix.size(), n);
      std::map<Symbol, std::uint64_t> seen;
      for (std::size_t row = 0; row < n; ++row) {
        const Symbol symbol = symbols[row];
        ASSERT_EQ(matrix.at(row), symbol);
        ASSERT_EQ(matrix.rank(symbol + 1, row), seen[symbol + 1]);
        ASSERT_EQ(matrix.rank(symbol, row), seen[symbol]);
        ASSERT_EQ(matrix.select(symbol, seen[symbol]++), row);
      }
      for (const auto& [symbol, count] : seen) {
        ASSERT_EQ(matrix.rank(symbol, n), count);
        ASSERT_EQ(matrix.select(symbol, count), n);
      }
    });
  }
}

TEST(WaveletMatrix, ExtendsIntervalsOnOneStringAndOnTwo) {
  std::mt19937_64 random(2);
  test::for_each_instruction_set([&](InstructionSet) {
    for (int round = 0; round < 200; ++round) {
      const Symbols left =
          random_symbols(random, random() % 300, 1 + random() % (1 << random() % 12));
      const Symbols right =
          random_symbols(random, random() % 300, 1 + random() % (1 << random() % 12));
      const Interval left_rows = random_rows(random, left.size());
      const Interval right_rows = random_rows(random, right.size());
      const WaveletMatrix matrix(left);
      std::set<Symbol> expected = plain_distinct(left, left_rows);
      EXPECT_THAT(matrix.range_distinct(left_rows), ::testing::UnorderedElementsAreArray(expected));
      matrix.get_intervals(left_rows, [&](Symbol symbol, Interval rows) {
        EXPECT_EQ(rows, plain_step(left, symbol, left_rows));
      });

      expected.merge(plain_distinct(right, right_rows));
      get_intervals(matrix, left_rows, WaveletMatrix(right), right_rows,
                    [&](Symbol symbol, Interval first, Interval second) {
                      EXPECT_EQ(expected.erase(symbol), 1);
                      EXPECT_EQ(first, plain_step(left, symbol, left_rows));
                      EXPECT_EQ(second, plain_step(right, symbol, right_rows));
                    });
      ASSERT_THAT(expected, ::testing::IsEmpty());
    }
  });
}

TEST(WaveletMatrix, NumbersBytesInTheirOrder) {
  const Bwt banana = Bwt::from_bytes("ANNB#AA");
  const Bwt other = Bwt::from_bytes("C#$", '$');
  const WaveletMatrix alone(banana);
  const WaveletMatrix paired(banana, other);
  EXPECT_EQ(alone.bytes(), "ABN");
  EXPECT_EQ(paired.bytes(), "#ABCN");
  EXPECT_EQ(std::tuple(alone.at(1), alone.at(4), paired.at(1), paired.at(4)),
            std::tuple(3, 0, 5, 0));
  const auto ignore = [](Symbol, Interval, Interval) {};
  EXPECT_NO_THROW(get_intervals(paired, {0, 7}, WaveletMatrix(other, banana), {0, 3}, ignore));
  EXPECT_THROW(get_intervals(alone, {0, 7}, WaveletMatrix(other), {0, 3}, ignore), InvalidArgument);
}

TEST(WaveletMatrix, ReadsIntegersOfAnyWidth) {
  const Bwt bytes = Bwt::from_bytes(std::string("\1\2\3\4\5\6\7\xFF") + std::string(16, '\0'), 0);
  EXPECT_EQ(WaveletMatrix(bytes.source(), 3).at(1), 0x060504);
  const WaveletMatrix widest(bytes.source(), 8);
  EXPECT_THAT(widest.range_distinct({0, 3}), ::testing::ElementsAre(0xFF07060504030201));
  EXPECT_THROW(WaveletMatrix(bytes.source(), 5), InvalidArgument);
  EXPECT_THROW(WaveletMatrix(bytes.source(), 0), InvalidArgument);
}

TEST(WaveletMatrix, RefusesRowsOutOfRange) {
  const WaveletMatrix matrix(Bwt::from_bytes("ANNB#AA"));
  std::array<std::uint64_t, 4> out{};
  EXPECT_THROW(matrix.at(7), InvalidArgument);
  EXPECT_THROW(matrix.fl(~0ULL), InvalidArgument);
  EXPECT_THROW(matrix.rank(1, 8), InvalidArgument);
  EXPECT_THROW(matrix.range_distinct({3, 2}), InvalidArgument);
  EXPECT_THROW(matrix.lf(std::array<std::uint64_t, 1>{8}, out), InvalidArgument);
  EXPECT_THROW(matrix.lf(std::array<std::uint64_t, 2>{}, out), InvalidArgument);
}

}  // namespace
}  // namespace bwtlab
