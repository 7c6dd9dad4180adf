#include "bwt/bcr/column_group.hpp"

#include <gtest/gtest.h>

#include "bwtlab/core/error.hpp"
#include "tests/common/plain.hpp"

namespace bwtlab::detail {
namespace {

// The alphabets put four, three and two symbols in a byte of a slab.
TEST(ColumnGroup, HandsOutEachStringBackward) {
  for (const std::string alphabet : {"ACGT", "ACGNT", "ACGNRTY"}) {
    std::vector<std::string> strings;
    for (std::size_t at = 0; at <= ColumnGroup::kLongest; ++at)
      strings.push_back(test::random_string(at, 100 * at % (ColumnGroup::kLongest + 1), alphabet));
    const Text text = Text::from_collection(strings);
    std::vector<std::uint32_t> numbers(strings.size());
    ColumnGroup group(text, Consume::no, 0, text.size(), numbers, 2);
    ASSERT_EQ(group.size(), strings.size());
    std::vector<std::string> found(strings.size());
    for (std::uint64_t depth = 0; depth <= ColumnGroup::kLongest; ++depth) {
      const ColumnGroup::Column column = group.column(depth);
      for (std::size_t string = 0; string < found.size(); ++string) {
        if (numbers[string] < column.reaching)
          found[string].insert(0, 1, alphabet[column.digit[column.slab[numbers[string]]]]);
      }
    }
    EXPECT_TRUE(found == strings) << alphabet;
  }
}

TEST(ColumnGroup, RefusesATextThatHasOutgrownItsPlan) {
  const Text text = Text::from_collection({"AC", "G", std::string(ColumnGroup::kLongest + 1, 'T')});
  const auto size_of_group = [&](std::uint64_t end, std::size_t planned) {
    std::vector<std::uint32_t> numbers(planned);
    return ColumnGroup(text, Consume::no, 0, end, numbers, 1).size();
  };
  EXPECT_EQ(size_of_group(5, 2), 2U);
  EXPECT_THROW(size_of_group(5, 1), Error);
  EXPECT_THROW(size_of_group(text.size(), 3), Error);
}

}  // namespace
}  // namespace bwtlab::detail
