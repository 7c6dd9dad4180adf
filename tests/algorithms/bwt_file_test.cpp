#include "bwtlab/core/error.hpp"
#include "bwtlab/io/files.hpp"
#include "bwtlab/io/output_file.hpp"
#include "tests/common/files.hpp"

namespace bwtlab {
namespace {

using test::fails_with;
using ::testing::ElementsAre;

class BwtFile : public ::testing::Test {
 protected:
  void expect_refusal(const std::string& cause) {
    EXPECT_THAT([&] { read_bwt(path_); }, fails_with<FileError>(cause));
  }

  test::Folder folder_;
  std::filesystem::path path_ = folder_ / "x.bwt";
};

TEST_F(BwtFile, OpensASidecarOfVersion1) {
  folder_.write("x.bwt", "ANNB#AA");
  folder_.write("x.bwt.json", R"({"format": "bwtlab-bwt", "version": 1, "kind": "text", "n": 7,
      "strings": 1, "terminator": 35, "checksum": "xxh3:1ff23e4e178fee7a", "terminator_row": 4})");
  const Bwt bwt = read_bwt(path_);
  EXPECT_EQ(bwt.trust(), Trust::verified);
  EXPECT_EQ(bwt.terminator_row(), 4);
}

TEST_F(BwtFile, FindsTheTerminatorOnlyIfThereIsNoDoubt) {
  EXPECT_EQ(read_bwt(folder_.write("x.bwt", "ANNB$AA")).composition().terminator, '$');
  EXPECT_EQ(read_bwt(path_).trust(), Trust::unverified);
  folder_.write("x.bwt", "ANNB$AA\n");
  expect_refusal("could be '$' or 0x0A");
  folder_.write("x.bwt", "ANNB!AA");
  expect_refusal("no terminator");
  EXPECT_EQ(read_bwt(path_, '!').composition().strings, 1);
  folder_.write("x.bwt", "");
  expect_refusal("x.bwt: it is empty");
}

TEST_F(BwtFile, ReportsAStaleOrDamagedSidecar) {
  write_bwt(Bwt::from_bytes("ANNB#AA"), path_);
  EXPECT_THAT([&] { read_bwt(path_, '$'); }, fails_with<FileError>("as '#', not '$'"));
  folder_.write("x.bwt", "ANNC#AA");
  expect_refusal("the checksum differs");
  folder_.write("x.bwt", "ANNB#A");
  expect_refusal("it has 6 bytes, not 7");
  folder_.write("x.bwt.json", R"({"format": "bwtlab-bwt", "version": 99})");
  expect_refusal("version 99 is newer");
  folder_.write("x.bwt.json", "{");
  expect_refusal("x.bwt.json: not a valid BWT sidecar");
}

TEST_F(BwtFile, NeverVouchesForWhatIsNoBwt) {
  EXPECT_THROW(write_bwt(Bwt::from_bytes("#AA"), path_), InvalidInput);
  EXPECT_THAT(folder_.names(), ElementsAre());
}

TEST_F(BwtFile, AnOutputAppearsOnlyAtCommit) {
  folder_.write("out", "old");
  OutputFile(folder_ / "out").write("abandoned");
  OutputFile file(folder_ / "out");
  file.write("new");
  EXPECT_EQ(folder_.read("out"), "old");
  file.commit();
  EXPECT_EQ(folder_.read("out"), "new");
  EXPECT_THAT(folder_.names(), ElementsAre("out"));
}

// Large enough for the path that bypasses the page cache, with a tail that cannot take it.
TEST_F(BwtFile, ALargeArrayComesBackWhole) {
  IntArray array(3'000'001, 2);
  for (std::size_t at = 0; at < array.bytes().size(); ++at) array.bytes()[at] = at % 251;
  write_array(array, folder_ / "array");
  EXPECT_EQ(read_array(folder_ / "array", 2).to_vector(), array.to_vector());
  EXPECT_THAT([&] { read_array(folder_ / "array", 4); }, fails_with<FileError>("whole number"));
}

TEST(UnfinishedFile, IsDiscardedUnlessOutputsAreTakingTheirNames) {
  const test::Folder folder;
  const UnfinishedFile file(folder.write("part", "half"));
  {
    const Renaming renaming;
    EXPECT_FALSE(discard_unfinished());
    EXPECT_EQ(folder.read("part"), "half");
  }
  EXPECT_TRUE(discard_unfinished());
  EXPECT_THAT(folder.names(), ::testing::IsEmpty());
}

}  // namespace
}  // namespace bwtlab
