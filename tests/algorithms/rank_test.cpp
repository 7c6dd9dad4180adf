#include <numeric>

#include "bwtlab/core/error.hpp"
#include "bwtlab/rank/dna_rank.hpp"
#include "tests/common/files.hpp"
#include "tests/common/plain.hpp"

namespace bwtlab {
namespace {

template <class Rank>
class DnaRanks : public ::testing::Test {
 protected:
  static constexpr std::size_t kSymbols = std::tuple_size_v<typename Rank::Ranks>;
  static std::string alphabet() { return kSymbols == 4 ? "ACGT" : "ACGNT"; }
};
using Structures = ::testing::Types<DnaRank, DnaNRank>;
TYPED_TEST_SUITE(DnaRanks, Structures, );

TYPED_TEST(DnaRanks, CountAsAScanDoesAtEveryRow) {
  for (const std::size_t n : {1, 116, 117, 118, 127, 128, 129, 234, 256, 600'000}) {
    const std::string bytes =
        test::random_string(n, n - 1, this->alphabet() + this->alphabet() + "#") + "#";
    test::for_each_instruction_set([&](InstructionSet set) {
      const TypeParam rank(Bwt::from_bytes(bytes), {.threads = 3});
      const std::string symbols = rank.symbols();
      std::vector<std::uint64_t> rows(n + 1);
      std::iota(rows.begin(), rows.end(), 0);
      std::vector<typename TypeParam::Ranks> batched(n + 1);
      rank.ranks(rows, batched);
      typename TypeParam::Ranks counted{};
      for (const std::uint64_t row : rows) {
        rank.prefetch(row);
        ASSERT_EQ(rank.ranks(row), counted) << to_string(set) << ", row " << row << " of " << n;
        ASSERT_EQ(batched[row], counted);
        if (row == n) break;
        ASSERT_EQ(rank.at(row).value_or('#'), bytes[row]);
        if (bytes[row] != '#') ++counted.at(symbols.find(bytes[row]));
      }
    });
  }
}

TYPED_TEST(DnaRanks, TakeThePapersSpace) {
  const TypeParam rank(Bwt::from_bytes(std::string(1'000'000, 'A') + "#"));
  EXPECT_NEAR(8.0 * rank.size_in_bytes() / rank.size(), this->kSymbols == 4 ? 4 : 4.376, 0.002);
}

TYPED_TEST(DnaRanks, RefuseALargerAlphabet) {
  EXPECT_THAT([&] { TypeParam(Bwt::from_bytes(this->alphabet() + "Y#")); },
              test::fails_with<Unsupported>("distinct symbols"));
}

// The alphabet once, then a terminator, then its last symbol without end.
class LongRun final : public ByteSource {
 public:
  LongRun(std::string head, std::uint64_t size) : head_(std::move(head)), size_(size) {}
  std::uint64_t size() const override { return size_; }
  void read(std::uint64_t offset, std::span<std::uint8_t> out) const override {
    std::fill(out.begin(), out.end(), 'T');
    if (offset < head_.size()) head_.copy(reinterpret_cast<char*>(out.data()), out.size(), offset);
  }

 private:
  std::string head_;
  std::uint64_t size_;
};

TYPED_TEST(DnaRanks, CountPastTwoToThe32) {
  constexpr std::uint64_t kSize = (1ULL << 32) + 1'000'000;
  if (sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE) < 6LL << 30) {
    GTEST_SKIP() << "it takes 2.3 GiB, too much of this machine";
  }
  Composition composition;
  for (const char symbol : this->alphabet()) composition.counts[symbol] = 1;
  composition.counts['T'] = kSize - this->kSymbols;
  const TypeParam rank(Bwt(std::make_shared<LongRun>(this->alphabet() + "#", kSize), composition,
                           Trust::unverified));
  test::for_each_instruction_set([&](InstructionSet) {
    for (const std::uint64_t edge : {117ULL << 25, 1ULL << 32, kSize - 300ULL}) {
      for (std::uint64_t row = edge - 300; row <= edge + 300; ++row) {
        typename TypeParam::Ranks expected;
        expected.fill(1);
        expected.back() = row - this->kSymbols;
        ASSERT_EQ(rank.ranks(row), expected) << row;
      }
    }
  });
}

}  // namespace
}  // namespace bwtlab
