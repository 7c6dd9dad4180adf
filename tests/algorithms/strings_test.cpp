#include "bwtlab/core/strings.hpp"

#include <random>

#include "bwtlab/core/error.hpp"
#include "bwtlab/core/sources.hpp"
#include "tests/common/files.hpp"
#include "tests/common/plain.hpp"

namespace bwtlab {
namespace {

using namespace std::string_literals;

TEST(Text, TakesTheFirstFreeTerminator) {
  EXPECT_EQ(Text::from_text("AC").str(), "AC#");
  EXPECT_EQ(Text::from_text("A#").str(), "A#$");
  EXPECT_EQ(Text::from_text("$#").str(), "$#\0"s);
  EXPECT_EQ(Text::from_text("$#\0"s).str(), "$#\0\n"s);
  EXPECT_EQ(Text::from_text("$#\0\n"s).str(), "$#\0\n\1"s);
  EXPECT_EQ(Text::from_collection({"A", "", "#"}).str(), "A$$#$");
}

TEST(Text, RefusesATerminatorThatItHolds) {
  EXPECT_THAT([] { Text::from_text("A$C", '$'); }, test::fails_with<InvalidInput>("'$' occurs"));
  EXPECT_THAT(
      [] {
        Text::from_collection({test::byte_range(0, 256), ""});
      },
      test::fails_with<InvalidInput>("all 256"));
}

// Stretches of 4, 12 and 200 symbols are packed in 2, 4 and 8 bits.
TEST(Text, GivesBackAnyRangeOfAPackedCollection) {
  std::vector<std::string> strings;
  std::string joined;
  ByteCounts counts{};
  for (std::uint64_t seed = 0; seed < 900; ++seed) {
    const std::string alphabet = test::byte_range('%', seed < 300   ? 4
                                                       : seed < 600 ? 12
                                                                    : 200) +
                                 (seed < 700 ? "" : "\0"s);
    strings.push_back(test::random_string(seed, seed * 7 % 1000, alphabet));
    for (const unsigned char byte : strings.back()) ++counts[byte];
    joined += strings.back() + "#";
  }
  test::for_each_instruction_set([&](InstructionSet) {
    const Text text = Text::from_collection(strings);
    EXPECT_EQ(text.composition().counts, counts);
    std::mt19937_64 random(1);
    for (int trial = 0; trial < 300; ++trial) {
      const std::size_t offset = random() % joined.size();
      std::vector<std::uint8_t> piece(
          std::min(joined.size() - offset, random() % (1 << (random() % 18))));
      text.source().read(offset, piece);
      ASSERT_EQ(as_chars(piece), joined.substr(offset, piece.size()));
    }
  });
}

}  // namespace
}  // namespace bwtlab
