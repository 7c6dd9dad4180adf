#include "core/fast_deposit.hpp"

#include <gtest/gtest.h>

#include "bwtlab/core/sources.hpp"
#include "bwtlab/merge/merge.hpp"
#include "bwtlab/transform/bwt.hpp"
#include "tests/common/plain.hpp"

namespace bwtlab {
namespace {

// The other tests take the path that suits this processor, and these the other one.
class OtherDeposit : public ::testing::Test {
 protected:
  void SetUp() override { flip(); }
  void TearDown() override { flip(); }

 private:
  static void flip() { detail::assume_fast_deposit(!detail::has_fast_deposit()); }
};

TEST_F(OtherDeposit, BuildsTheSameBwt) {
  for (const test::Sample& sample : test::samples(10)) {
    const test::Plain plain(sample);
    test::for_each_instruction_set([&](InstructionSet) {
      for (const std::uint64_t batches : {3, 40}) {
        const std::uint64_t k = plain.bwt.size() / batches + 1;
        ASSERT_EQ(bwt_blockwise(sample.text(), {}, k).str(), plain.bwt) << sample;
      }
    });
  }
}

TEST_F(OtherDeposit, MergesTheSame) {
  // Pieces of one genome share suffixes, so nodes have rows of both sides in many patterns.
  const std::string genome = test::random_string(1, 300, "ACGT");
  test::Sample whole{"", Kind::collection, {}};
  for (std::size_t read = 0; read < 200; ++read)
    whole.strings.push_back(genome.substr(read * read % 270, 30) + (read % 9 == 0 ? "N" : ""));
  const test::Plain plain(whole);
  for (const std::size_t cut : {1, 100, 190}) {
    const std::vector<Bwt> sides = {test::Plain(whole.part(0, cut)).as_bwt(),
                                    test::Plain(whole.part(cut, 200)).as_bwt()};
    test::for_each_instruction_set([&](InstructionSet) {
      const Merged merged = merge_wavefront(sides, {.lcp = true});
      EXPECT_EQ(merged.bwt.str(), plain.bwt);
      EXPECT_EQ(merged.lcp->to_vector(), plain.lcp);
      EXPECT_EQ(as_chars(load(*merged.documents)), plain.documents(sides[0].size()));
    });
  }
}

}  // namespace
}  // namespace bwtlab
