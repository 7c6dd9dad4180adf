#include "bwtlab/search/fm_index.hpp"

#include <map>
#include <random>

#include "bwtlab/core/error.hpp"
#include "bwtlab/transform/bwt.hpp"
#include "tests/common/files.hpp"
#include "tests/common/plain.hpp"

namespace bwtlab {
namespace {

using test::Plain;
using test::Sample;
using ::testing::ElementsAre;
using ::testing::UnorderedElementsAreArray;

std::vector<std::uint64_t> scan_for(const Sample& sample, const std::string& pattern) {
  std::vector<std::uint64_t> positions;
  for (std::uint64_t start = 0; const std::string& record : sample.strings) {
    for (std::size_t at = 0; (at = record.find(pattern, at)) != std::string::npos; ++at)
      positions.push_back(start + at);
    start += record.size() + 1;
  }
  return positions;
}

// Pieces of the records laid end to end, with and without their terminators, and some changed.
std::vector<std::string> patterns_for(const Sample& sample, std::mt19937_64& random) {
  const std::string whole = sample.text().str();
  std::vector<std::string> patterns = {"", whole, whole.substr(whole.size() - 1), sample.strings[0],
                                       sample.strings[0] + "A"};
  for (int count = 0; count < 80; ++count) {
    std::string pattern = whole.substr(random() % whole.size(), 1 + random() % (2 << random() % 6));
    if (random() % 4 == 0) std::erase(pattern, whole.back());
    if (random() % 4 == 0 && !pattern.empty())
      pattern[random() % pattern.size()] = static_cast<char>(random());
    patterns.push_back(pattern);
  }
  return patterns;
}

void expect_matches(const FmIndex& index, const Sample& sample, std::mt19937_64& random) {
  const std::vector<std::string> patterns = patterns_for(sample, random);
  const std::vector<std::string_view> views(patterns.begin(), patterns.end());
  const Options options{.threads = static_cast<unsigned>(1 + random() % 3)};
  const std::vector<Interval> found = index.find_all(views, options);
  std::size_t visited = 0;
  const auto check = [&](std::size_t at, std::span<std::uint64_t> positions) {
    ASSERT_EQ(at, visited++);
    const std::vector<std::uint64_t> expected = scan_for(sample, patterns[at]);
    ASSERT_EQ(index.count(patterns[at]), expected.size());
    ASSERT_EQ(index.find(patterns[at]), found[at]);
    ASSERT_EQ(index.locate(patterns[at]), std::vector(positions.begin(), positions.end()));
    std::sort(positions.begin(), positions.end());
    ASSERT_EQ(std::vector(positions.begin(), positions.end()), expected);
  };
  index.locate_all(views, check, options);
  ASSERT_EQ(visited, patterns.size());
}

void expect_contents(const FmIndex& index, const Sample& sample, const Plain& plain,
                     std::mt19937_64& random) {
  for (std::uint64_t row = 0; row < index.size(); ++row) {
    ASSERT_EQ(index.position(row), plain.suffixes[row]);
    ASSERT_EQ(index.row(plain.suffixes[row]), row);
  }
  for (std::uint64_t record = 0, start = 0; const std::string& string : sample.strings) {
    ASSERT_EQ(index.extract(record, 0, index.length(record)), string);
    const std::uint64_t from = random() % (string.size() + 1);
    const std::uint64_t count = random() % (string.size() - from + 1);
    ASSERT_EQ(index.extract(record, from, from + count), string.substr(from, count));
    ASSERT_EQ(index.place(start + from), (Place{record, from}));
    start += string.size() + 1;
    ++record;
  }
}

TEST(FmIndex, AgreesWithScanningWhetherBuiltOrLoaded) {
  const test::Folder folder;
  std::mt19937_64 random(1);
  for (const Sample& sample : test::samples(100)) {
    const Plain plain(sample);
    test::for_each_instruction_set([&](InstructionSet set) {
      const std::uint64_t spacing =
          1 + random() % (2 << random() % (plain.bwt.size() > 5000 ? 4 : 8));
      SCOPED_TRACE(::testing::Message()
                   << sample << ", " << to_string(set) << ", sample " << spacing);
      FmIndex index(plain.as_bwt(), {.sample = spacing},
                    {.threads = static_cast<unsigned>(1 + random() % 3)});
      if (random() % 2 == 0) {
        index.save(folder / "index");
        index = FmIndex::load(folder / "index");
      }
      ASSERT_EQ(index.composition(), plain.composition);
      expect_matches(index, sample, random);
      expect_contents(index, sample, plain, random);
    });
    ASSERT_FALSE(HasFailure());
  }
}

TEST(FmIndex, LocatesMoreMatchesThanOneBatchOnThreads) {
  const Sample sample{"bits", Kind::text, {test::random_string(1, 300'000, "01")}};
  const FmIndex index(bwt_blockwise(sample.text()), {.sample = 7});
  std::vector<std::string_view> patterns(9000, "0110100110010110");
  patterns[5] = "0";
  patterns[8500] = "11";
  std::map<std::string_view, std::vector<std::uint64_t>> expected;
  for (const std::size_t at : {0, 5, 8500})
    expected[patterns[at]] = scan_for(sample, std::string(patterns[at]));
  std::size_t visited = 0;
  const auto check = [&](std::size_t at, std::span<std::uint64_t> positions) {
    std::sort(positions.begin(), positions.end());
    EXPECT_TRUE(at == visited++ && std::ranges::equal(positions, expected[patterns[at]]));
  };
  index.locate_all(patterns, check, {.threads = 3});
  EXPECT_EQ(visited, patterns.size());
}

TEST(FmIndex, KeepsNamesAndFoldsCaseOnlyIfAsked) {
  const Bwt bwt = bwt_blockwise(Text::from_collection({"ACGT", "", "GTAC"}));
  IndexSettings settings{.fold_case = true};
  for (const char* name : {"first", "", "x:y"}) settings.names.add(name);
  const test::Folder folder;
  FmIndex(bwt, settings).save(folder / "index");
  const FmIndex index = FmIndex::load(folder / "index");
  EXPECT_THAT((std::vector{index.name(0), index.name(1), index.name(2)}),
              ElementsAre("first", "1", "x:y"));
  EXPECT_THAT(index.locate("gT"), UnorderedElementsAreArray({2, 6}));
  EXPECT_EQ(FmIndex(bwt).count("gT"), 0);
}

TEST(FmIndex, RefusesWhatIsOutOfRange) {
  const Bwt bwt = bwt_blockwise(Text::from_collection({"ACGT", "GT"}));
  const FmIndex index(bwt);
  EXPECT_THROW(index.position(8), InvalidArgument);
  EXPECT_THROW(index.row(8), InvalidArgument);
  EXPECT_THROW(index.name(2), InvalidArgument);
  EXPECT_THROW(index.extract(1, 0, 3), InvalidArgument);
  EXPECT_THROW(index.extract(0, 2, 1), InvalidArgument);
  EXPECT_THROW(index.extend("A", {0, 9}), InvalidArgument);
  EXPECT_THROW(FmIndex(bwt, {.sample = 0}), InvalidArgument);
  EXPECT_THROW(FmIndex(Bwt::from_bytes("a#"), {.fold_case = true}), InvalidArgument);
  IndexSettings one_name;
  one_name.names.add("only");
  EXPECT_THROW(FmIndex(bwt, one_name), InvalidArgument);
  EXPECT_THAT([] { FmIndex{Bwt::from_bytes("A#B")}; }, test::fails_with<InvalidInput>("not a BWT"));
}

}  // namespace
}  // namespace bwtlab
