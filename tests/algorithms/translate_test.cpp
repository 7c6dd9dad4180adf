#include "core/translate.hpp"

#include <gtest/gtest.h>

#include <random>

#include "bwtlab/transform/bwt.hpp"
#include "tests/common/plain.hpp"

namespace bwtlab::detail {
namespace {

TEST(TranslateBytes, LooksUpEveryByteHoweverSparseTheTable) {
  test::for_each_instruction_set([](InstructionSet) {
    std::mt19937 random(7);
    for (const unsigned entries : {0U, 1U, 5U, 40U, 2000U}) {
      ByteTable table{};
      for (unsigned entry = 0; entry < entries; ++entry) table[random() % 256] = random();
      for (const std::size_t size : {0, 1, 31, 32, 33, 5000}) {
        // The bytes on each side must stay.
        std::vector<std::uint8_t> bytes(size + 2);
        for (std::uint8_t& byte : bytes) byte = random();
        std::vector<std::uint8_t> expected = bytes;
        for (std::size_t at = 1; at <= size; ++at) expected[at] = table[bytes[at]];
        translate_bytes(std::span(bytes).subspan(1, size), table);
        ASSERT_EQ(bytes, expected) << entries << " entries";
      }
    }
  });
}

TEST(TranslateBytes, GivesAnyStretchOfABwtInBitPlanes) {
  const test::Sample sample{"", Kind::text, {test::random_string(3, 300, "ACGNT\x01\xFE")}};
  const std::string expected = test::Plain(sample).bwt;
  test::for_each_instruction_set([&](InstructionSet) {
    const Bwt bwt = bwt_blockwise(sample.text());
    for (std::size_t first = 0; first < 140; ++first) {
      for (const std::size_t size : {0, 1, 63, 64, 65, 160}) {
        std::vector<std::uint8_t> rows(size);
        bwt.source().read(first, rows);
        ASSERT_EQ(std::string(rows.begin(), rows.end()), expected.substr(first, size)) << first;
      }
    }
  });
}

}  // namespace
}  // namespace bwtlab::detail
