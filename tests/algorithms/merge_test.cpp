#include "bwtlab/merge/merge.hpp"

#include "bwtlab/core/error.hpp"
#include "bwtlab/core/sources.hpp"
#include "bwtlab/transform/bwt.hpp"
#include "tests/common/files.hpp"
#include "tests/common/plain.hpp"

namespace bwtlab {
namespace {

class EachMerge : public ::testing::TestWithParam<Traversal> {
 protected:
  static Merged merge(const std::vector<Bwt>& inputs, const MergeSettings& settings = {}) {
    return GetParam() == Traversal::wavefront
               ? merge_wavefront(inputs, settings)
               : merge_prezza_rosone(inputs, settings, {}, GetParam());
  }

  static Bwt bwt_of(const std::vector<std::string>& strings, char terminator) {
    return bwt_blockwise(Text::from_collection(strings, terminator));
  }
};

TEST_P(EachMerge, GivesTheDocumentedExample) {
  const Merged merged = merge({bwt_of({"ACG", "AC"}, '#'), bwt_of({"ACG"}, '#')}, {.lcp = true});
  EXPECT_EQ(merged.bwt.str(), "GCG###AAACC");
  EXPECT_THAT(merged.lcp->to_vector(), ::testing::ElementsAre(0, 0, 0, 0, 2, 3, 0, 1, 2, 0, 1));
  EXPECT_EQ(as_chars(load(*merged.documents)), "00100100101");
}

TEST_P(EachMerge, TranslatesTerminators) {
  const auto merged = [&](char first, char second, std::optional<std::uint8_t> wanted = {}) {
    return merge({bwt_of({"A", "C"}, first), bwt_of({"G"}, second)}, {.terminator = wanted})
        .bwt.str();
  };
  EXPECT_EQ(merged('!', '!'), "ACG!!!");
  EXPECT_EQ(merged('!', '$'), "ACG###");
  EXPECT_EQ(merged('#', '#', '$'), "ACG$$$");
  // Each one's terminator is a symbol of the other.
  EXPECT_EQ(merged('G', 'A'), "ACG###");
  EXPECT_THAT([&] { merged('#', '#', 'G'); }, test::fails_with<InvalidInput>("'G' occurs"));
}

TEST_P(EachMerge, KeepsTheOrderOfManyInputs) {
  test::Sample whole{"", Kind::collection, {}};
  std::vector<Bwt> inputs;
  for (unsigned input = 0; input < 11; ++input) {
    whole.strings.push_back(test::random_string(input % 4, 40, "AC") +
                            static_cast<char>('z' - input) + "CA");
    inputs.push_back(bwt_of({whole.strings.back()}, static_cast<char>(input)));
  }
  const Merged merged = merge(inputs, {.lcp = true});
  EXPECT_EQ(merged.bwt.str(), test::Plain(whole).bwt);
  EXPECT_EQ(merged.lcp->to_vector(), test::Plain(whole).lcp);
  EXPECT_EQ(merged.documents, nullptr);
}

TEST_P(EachMerge, IsReadRightFromAnyRow) {
  const test::Sample whole{
      "", Kind::collection, {test::random_string(1, 90, "ACGT"), test::random_string(2, 70, "CT")}};
  const test::Plain plain(whole);
  test::for_each_instruction_set([&](InstructionSet) {
    const Merged merged = merge({bwt_of({whole.strings[0]}, '$'), bwt_of({whole.strings[1]}, '#')});
    for (std::size_t row = 0; row <= plain.bwt.size(); ++row) {
      std::vector<std::uint8_t> bytes(std::min<std::size_t>(row % 23, plain.bwt.size() - row));
      merged.bwt.source().read(row, bytes);
      ASSERT_EQ(as_chars(bytes), plain.bwt.substr(row, bytes.size()));
      merged.documents->read(row, bytes);
      ASSERT_EQ(as_chars(bytes), plain.documents(91).substr(row, bytes.size()));
    }
  });
}

TEST_P(EachMerge, RefusesWhatCannotBeMerged) {
  const Bwt good = Bwt::from_bytes("ANNB#AA");
  EXPECT_THROW(merge({}), InvalidArgument);
  EXPECT_THROW(merge({good}), InvalidArgument);
  EXPECT_THAT(
      [&] {
        merge({good, good, Bwt::from_bytes("A#CG")});
      },
      test::fails_with<InvalidInput>("input 3: not a BWT"));
  EXPECT_THAT(
      [&] {
        merge({bwt_of({test::byte_range(1, 255)}, 0), bwt_of({std::string(1, 0)}, '#')});
      },
      test::fails_with<InvalidInput>("all 256 byte values"));
}

TEST_P(EachMerge, EndsOnBytesThatAreWronglyTrusted) {
  const Bwt untrusted = Bwt::from_bytes("A#" + std::string(100, 'C'));
  const Bwt trusted({std::shared_ptr<void>(), &untrusted.source()}, untrusted.composition(),
                    Trust::verified);
  EXPECT_THROW(merge({trusted, trusted}), InvalidInput);
  EXPECT_THROW(merge({trusted, trusted}, {.lcp = true}), InvalidInput);
}

INSTANTIATE_TEST_SUITE_P(Traversals, EachMerge,
                         ::testing::Values(Traversal::stack, Traversal::queue,
                                           Traversal::wavefront));

// The matrices differ in their number of levels.
TEST(MergeOfIntegers, GivesTheDocumentsAndTheLcpOfTheUnion) {
  const std::vector<std::uint32_t> first = {2, 0, 2, 1};        // Of 1 2 2.
  const std::vector<std::uint32_t> second = {2, 70'000, 1, 0};  // Of 70000 1 2.
  for (const Traversal traversal : {Traversal::stack, Traversal::queue}) {
    const Interleaving merged = merge_prezza_rosone(WaveletMatrix(first), WaveletMatrix(second),
                                                    {.lcp = true}, {}, traversal);
    EXPECT_EQ(merged.documents.bytes()[0], 0b10100110);
    EXPECT_EQ(merged.lcp.value().to_vector(), (std::vector<std::uint64_t>{0, 0, 0, 2, 0, 1, 1, 0}));
    EXPECT_THROW(merge_prezza_rosone(WaveletMatrix(std::vector<std::uint32_t>{0, 1}),
                                     WaveletMatrix(second), {}, {}, traversal),
                 InvalidInput);
  }
}

}  // namespace
}  // namespace bwtlab
