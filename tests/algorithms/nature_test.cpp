#include "bwtlab/bwtlab.hpp"
#include "tests/common/files.hpp"

namespace bwtlab {
namespace {

TEST(Nature, IsToldFromMostSymbols) {
  const auto is_dna = [](const char* text) {
    return is_nucleotides(Text::from_text(text).composition());
  };
  for (const char* dna : {"", "acgtRYKM", "ACGTACGTAU", "AC-------XXXXXX.*?"})
    EXPECT_TRUE(is_dna(dna)) << dna;
  for (const char* other : {"ACGTACGTU", "MKVLE", "To be"}) EXPECT_FALSE(is_dna(other)) << other;
}

TEST(Nature, SurvivesEveryMethodAndFile) {
  const test::Folder folder;
  const auto path = folder.write("a.fa", ">a\ngattacaX\n>b\nTTAC\n");
  const Nature right{true, Strands::both, true};
  for (const Method method :
       {Method::automatic, Method::blockwise, Method::induced, Method::parsing, Method::batches}) {
    const Config config{.strands = Strands::both, .method = method};
    const Bwt bwt = build_bwt_from_files({path}, config);
    write_bwt(bwt, folder / "plain");
    write_runs(build_bwt(invert(bwt), config), folder / "runs");
    const std::vector parts = {read_bwt(folder / "plain"), read_bwt(folder / "runs")};
    const Bwt merged = merge(parts, {.method = method}).bwt;
    EXPECT_EQ(merged.composition().nature, right);
    EXPECT_EQ(merge(std::vector(5, bwt)).bwt.composition().nature, right);
    for (const FmIndex& index : {build_index(merged), build_run_index(merged)}) {
      grow_index(index, bwt).save(folder / "index");
      const FmIndex opened = FmIndex::map(folder / "index");
      EXPECT_EQ(opened.bwt().composition().nature, right);
      EXPECT_EQ(opened.count("tgtaatc"), 3U);
    }
  }
}

TEST(Nature, BothStrandsThatAreClaimedAreCompared) {
  const Config both{.index = {.strands = Strands::both}};
  const Text paired = Text::from_collection({"AAC", "GTT"});
  EXPECT_EQ(build_index(build_bwt(paired), both).strands(), Strands::both);
  const Text sorted = Text::from_collection({"AAC", "CCA", "GTT", "TGG"});
  const auto refused = test::fails_with<InvalidInput>("in another order");
  EXPECT_THAT([&] { build_index(sorted, both); }, refused);
  EXPECT_THAT([&] { build_tree(build_bwt(sorted), both); }, refused);
  EXPECT_THAT([&] { grow_index(build_index(paired, both), build_bwt(sorted), both); }, refused);
}

}  // namespace
}  // namespace bwtlab
