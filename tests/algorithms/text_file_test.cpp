#include <zlib.h>

#include "bwtlab/core/error.hpp"
#include "bwtlab/io/files.hpp"
#include "tests/common/files.hpp"

namespace bwtlab {
namespace {

using namespace std::string_literals;

class TextFile : public ::testing::Test {
 protected:
  std::string read(const std::string& contents, std::optional<InputFormat> format = {}) {
    return read_text({folder_.write("input", contents)}, format).text.str();
  }

  std::string gzipped(const std::string& contents) {
    gzFile file = gzopen((folder_ / "packed").c_str(), "wb");
    gzwrite(file, contents.data(), contents.size());
    gzclose(file);
    return folder_.read("packed");
  }

  void expect_refusal(const std::string& contents, const std::string& cause) {
    EXPECT_THAT([&] { read(contents); }, test::fails_with<FileError>("input: " + cause));
  }

  test::Folder folder_;
};

std::string with_line_ends(const std::string& text, const std::string& end) {
  std::string changed;
  for (const char byte : text) changed += byte == '\n' ? end : std::string(1, byte);
  return changed;
}

std::string utf16(const std::string& ascii, bool little_endian) {
  std::string wide = little_endian ? "\xFF\xFE" : "\xFE\xFF";
  for (const char byte : ascii)
    wide += little_endian ? std::string{byte, '\0'} : std::string{'\0', byte};
  return wide;
}

TEST_F(TextFile, EveryWayOfSavingGivesTheSameStrings) {
  for (const std::string clean :
       {">a b\nACG\n>c\nAC\n", "@a\nACG\n+\n@II\n@c\nAC\n+c\nII\n", "ACG\nAC\n"}) {
    for (const std::string& saved :
         {clean, with_line_ends(clean, "\r\n"), with_line_ends(clean, "\r"),
          with_line_ends(clean, " \n"), clean.substr(0, clean.size() - 1), "\xEF\xBB\xBF" + clean,
          utf16(clean, true), utf16(clean, false), gzipped(clean),
          gzipped(clean.substr(0, 5)) + gzipped(clean.substr(5))}) {
      EXPECT_EQ(read(saved), "ACG#AC#") << saved;
    }
  }
}

TEST_F(TextFile, FastaIsFoldedJoinedAndKeepsEmptyRecords) {
  EXPECT_EQ(read(";note\n\n>\nac\n\ngN\n>empty\n>c\nry"), "ACGN##RY#");
}

TEST_F(TextFile, TextIsNeverAltered) {
  for (const std::string& bytes : {">a\r\nac \n"s, "\xEF\xBB\xBFx"s, ""s}) {
    EXPECT_EQ(read(bytes, InputFormat::text), bytes + "#");
  }
  EXPECT_EQ(read(gzipped("A"), InputFormat::text).size(), gzipped("A").size() + 1);
  EXPECT_EQ(read("To be, or not\nto be\n"), "To be, or not\nto be\n#");
}

TEST_F(TextFile, SeveralFilesMakeOneCollection) {
  const ReadText both = read_text({folder_.write("a", ">x\nAC\n"), folder_.write("b", "GT\nA\n")});
  EXPECT_EQ(both.text.str(), "AC#GT#A#");
  EXPECT_THAT(both.formats, ::testing::ElementsAre(InputFormat::fasta, InputFormat::lines));
}

TEST_F(TextFile, FaultsNameTheFileAndTheLine) {
  expect_refusal("", "it is empty");
  expect_refusal("@a\nACG\n+\nIII\n@b\nAC\n", "line 6: the file ends before");
  expect_refusal("@a\nACG\n+\nII", "line 4: the record has 3 bases but 2");
  expect_refusal(">a\nAC\nA,C\n", "line 3: ',' cannot be part");
  const std::string packed = gzipped(">a\n" + std::string(1000, 'A'));
  expect_refusal(packed.substr(0, packed.size() - 3), "damaged gzip file");
  EXPECT_THAT([&] { read_text({folder_ / "absent"}); },
              test::fails_with<FileError>("absent: cannot open"));
}

}  // namespace
}  // namespace bwtlab
