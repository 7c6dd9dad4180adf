#include "bwtlab/transform/detail/blockwise/column_group.hpp"

#include <gtest/gtest.h>

#include "bwtlab/core/error.hpp"
#include "tests/common/plain.hpp"

namespace bwtlab::detail {
namespace {

std::vector<std::string> strings_of_each_length() {
  std::vector<std::string> strings;
  for (std::size_t length = 0; length <= ColumnGroup::kLongest; ++length)
    strings.push_back(test::random_string(length, length, "ACGNT"));
  return strings;
}

// Groups of many millions are too large to build here, but they differ only in what they hold.
TEST(ColumnGroup, HandsOutEachStringBackwardHoweverManyThereMayBe) {
  const std::vector<std::string> strings = strings_of_each_length();
  const Text text = Text::from_collection(strings);
  const SymbolCodes codes(text.composition());
  for (const std::uint64_t most : {511U, 512U, 1U << 23, 1U << 25, 1U << 28}) {
    const ColumnGroup group(text, codes, 0, text.size(), most);
    ASSERT_EQ(group.size(), strings.size());
    const unsigned held = group.held();
    ASSERT_EQ((most - 1) << (3 * held) >> (3 * held), most - 1);
    Column column(group.size());
    std::vector<std::uint64_t> spare(group.size());
    std::vector<std::string> found(group.size());
    group.start(column, 2);
    for (std::uint64_t depth = 0; depth <= ColumnGroup::kLongest; ++depth) {
      if (depth > 0 && depth % held == 0)
        group.refill(column, group.size(), depth, spare.data(), 2);
      for (std::size_t string = 0; string < found.size(); ++string) {
        const unsigned code = column.strings[string] >> (3 * (depth % held)) & 7;
        if (code != 0) found[string].insert(0, 1, static_cast<char>(codes.bytes[code]));
      }
    }
    EXPECT_TRUE(found == strings) << most;
  }
}

TEST(ColumnGroup, RefusesATextThatHasOutgrownItsPlan) {
  const Text text = Text::from_collection({"AC", "G", std::string(ColumnGroup::kLongest + 1, 'T')});
  const SymbolCodes codes(text.composition());
  EXPECT_EQ(ColumnGroup(text, codes, 0, 5, 2).size(), 2U);
  EXPECT_THROW(ColumnGroup(text, codes, 0, 5, 1), Error);
  EXPECT_THROW(ColumnGroup(text, codes, 0, text.size(), 3), Error);
}

}  // namespace
}  // namespace bwtlab::detail
