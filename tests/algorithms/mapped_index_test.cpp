// A mapped index gives the right answer or an error, whatever has happened to its file.
#include <cstring>
#include <random>

#include "bwtlab/bwtlab.hpp"
#include "core/page_guard.hpp"
#include "tests/common/files.hpp"
#include "tests/common/plain.hpp"

namespace bwtlab {
namespace {

constexpr std::size_t kMappedPage = detail::PageGuard::kPageBytes;

// One for each rank structure, of many pages.
FmIndex index_on(const std::string& alphabet) {
  std::vector<std::string> records = {test::random_string(1, 60'000, alphabet) + alphabet};
  if (alphabet.size() < 256) records.push_back(test::random_string(2, 9'000, alphabet));
  if (alphabet.size() == 6)
    records = {test::random_string(3, 70'000, alphabet.substr(0, 5)), alphabet};
  Config config{.index = {.sample = 8}};
  for (const std::string& record : records) config.index.names.add(std::to_string(record.size()));
  return build_index(
      records.size() == 1 ? Text::from_text(records[0]) : Text::from_collection(records), config);
}

const std::vector<std::string> kMappedAlphabets = {"ACT", "ACGNT", "ACGNTR", "ABCDEFGHIJKL",
                                                   test::byte_range(0, 256)};

using Question = std::function<std::string(const FmIndex&)>;

std::vector<Question> questions_for(const FmIndex& whole) {
  std::vector<Question> questions = {[](const FmIndex& index) { return index.name(0); }};
  for (std::uint64_t at = 100; at < 50'000; at += 9973) {
    const std::string pattern = whole.extract(0, at, at + 9);
    questions.emplace_back(
        [=](const FmIndex& index) { return std::to_string(index.count(pattern)); });
    questions.emplace_back([=](const FmIndex& index) { return index.extract(0, at, at + 20); });
    questions.emplace_back(
        [=](const FmIndex& index) { return std::to_string(index.position(at)); });
    questions.emplace_back([=](const FmIndex& index) {
      const std::vector<std::string_view> patterns = {pattern};
      std::string places;
      for (const MaximalMatch& match : find_maximal_matches(index, patterns, {9, 3}))
        places +=
            std::to_string(match.places.at(0).offset) + " " + std::to_string(match.occurrences);
      return places;
    });
  }
  return questions;
}

TEST(MappedIndex, AnswersAsTheIndexThatWasSaved) {
  const test::Folder folder;
  for (const std::string& alphabet : kMappedAlphabets) {
    const FmIndex built = index_on(alphabet);
    built.save(folder / "index");
    test::for_each_instruction_set([&](InstructionSet) {
      for (const FmIndex& opened :
           {FmIndex::map(folder / "index"), FmIndex::load(folder / "index")}) {
        for (const Question& ask : questions_for(built)) ASSERT_EQ(ask(opened), ask(built));
        EXPECT_TRUE(opened.locate("A") == built.locate("A"));
        EXPECT_TRUE(opened.bwt().str() == built.bwt().str());
        opened.save(folder / "again");
        EXPECT_TRUE(folder.read("again") == folder.read("index"));
      }
    });
  }
}

// Every page in turn is overwritten, with its own checksum left as it was or made to fit.
TEST(MappedIndex, IsRightOrFailsWhenDamagedAndStaysWithinBoundsWhenForged) {
  const test::Folder folder;
  std::mt19937_64 random(1);
  for (const std::string& alphabet : kMappedAlphabets) {
    const FmIndex built = index_on(alphabet);
    built.save(folder / "index");
    const std::string whole = folder.read("index");
    const std::vector<Question> questions = questions_for(built);
    const std::size_t pages = (whole.size() - 8 + kMappedPage + 7) / (kMappedPage + 8);
    const std::size_t covered = whole.size() - 8 - 8 * pages;
    std::size_t answered = 0;
    std::size_t refused = 0;
    for (std::size_t turn = 0; turn < 2 * pages; ++turn) {
      const std::size_t page = turn / 2;
      const bool forged = turn % 2 == 1;
      std::string bytes = whole;
      const std::span own(&bytes[page * kMappedPage],
                          std::min(kMappedPage, covered - page * kMappedPage));
      for (char& byte : own.subspan(page == 0 ? 2200 : 0)) byte = static_cast<char>(random());
      const std::uint64_t sum = detail::PageGuard::sum_of(as_bytes({own.data(), own.size()}), page);
      if (forged) std::memcpy(&bytes[covered + 8 * page], &sum, sizeof sum);
      const auto path = folder.write("damaged", bytes);
      for (const Question& ask : questions) {
        try {
          const std::string answer = ask(FmIndex::map(path));
          ASSERT_TRUE(forged || answer == ask(built))
              << alphabet.size() << " symbols, page " << page;
          answered += forged ? 0 : 1;
        } catch (const Error& error) {
          ASSERT_TRUE(forged || std::strstr(error.what(), "the index is damaged") != nullptr)
              << error.what();
          refused += forged ? 0 : 1;
        }
      }
    }
    // Only what a query touches is checked.
    EXPECT_GT(answered, pages);
    EXPECT_GT(refused, pages);
  }
}

TEST(MappedIndex, SaysThatItIsTruncated) {
  const test::Folder folder;
  index_on("ACGT").save(folder / "index");
  const std::string whole = folder.read("index");
  for (std::size_t size = 0; size < whole.size(); size += 1 + size / 2) {
    EXPECT_THAT([&] { FmIndex::map(folder.write("cut", whole.substr(0, size))); },
                test::fails_with<FileError>("cut: the index is truncated"));
  }
}

}  // namespace
}  // namespace bwtlab
