// Sweeps against the plain wavefront, on inputs of several tiles.
#include "lcp/sweeps/sweeps.hpp"

#include <gtest/gtest.h>

#include "bwtlab/bwtlab.hpp"
#include "core/fast_deposit.hpp"
#include "tests/common/plain.hpp"

namespace bwtlab::detail {
namespace {

struct SweepCounter final : Observer {
  void phase(std::string_view name) override { is_sweeping = name == "sweep"; }
  void progress(std::uint64_t, std::uint64_t) override { sweeps += is_sweeping ? 1 : 0; }

  bool is_sweeping = false;
  unsigned sweeps = 0;
};

// Pieces of one genome, so that every level up to their length is crowded.
std::vector<std::string> pieces_of_genome(const std::string& genome, std::size_t length) {
  std::vector<std::string> pieces;
  for (std::size_t at = 0; at < 160'000 / length; ++at)
    pieces.push_back(genome.substr(at * 7919 % (genome.size() - length), length));
  return pieces;
}

bool can_sweep() {
  return active_instruction_set() != InstructionSet::portable && has_fast_deposit();
}

TEST(Sweeps, AgreeWithTheWavefrontAlone) {
  std::string with_rare = test::random_string(3, 30'000, "ACGTN");
  for (std::size_t at = 0; at < with_rare.size(); at += 211) with_rare[at] = "RYK"[at % 3];
  for (const std::string& genome :
       {test::random_string(1, 30'000, "ACGT"),
        test::random_string(2, 30'000, "AAAAAAAAAAAAAACGTN"), with_rare}) {
    for (const std::size_t length : {40, 140, 20'000}) {
      const Bwt bwt = bwt_blockwise(Text::from_collection(pieces_of_genome(genome, length)));
      const std::vector<std::uint64_t> right = lcp_wavefront(bwt).to_vector();
      test::for_each_instruction_set([&](InstructionSet) {
        SweepCounter counter;
        const IntArray lcp =
            build_lcp(bwt, {.threads = 3, .method = Method::plain, .observer = &counter});
        EXPECT_TRUE(lcp.to_vector() == right) << length;
        if (length == 40) {
          EXPECT_EQ(counter.sweeps >= 30, can_sweep());
        }
      });
    }
  }
}

TEST(Sweeps, StopAtTheMostThatTheirCountersHold) {
  const test::Sample sample{"", Kind::collection,
                            std::vector(40, test::random_string(4, 140, "ACGT"))};
  const test::Plain plain(sample);
  SweepCounter counter;
  EXPECT_EQ(build_lcp(plain.as_bwt(), {.observer = &counter}).to_vector(), plain.lcp);
  EXPECT_EQ(counter.sweeps, can_sweep() ? ShortValues::kMostSweeps : 0);
}

TEST(Sweeps, AreLeftOutUnderACapThatHasNoRoomForThem) {
  const Bwt bwt = bwt_blockwise(Text::from_text(test::random_string(5, 100'000, "ACGT")));
  const std::uint64_t least = lcp_wavefront_bytes(bwt.composition(), {.threads = 1});
  for (const std::uint64_t spare : {std::uint64_t{0}, sweep_bytes(bwt.size())}) {
    SweepCounter counter;
    build_lcp(bwt, {.memory = least + spare, .threads = 1, .observer = &counter});
    EXPECT_EQ(counter.sweeps > 0, spare > 0 && can_sweep());
  }
}

}  // namespace
}  // namespace bwtlab::detail
