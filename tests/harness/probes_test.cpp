#include "harness/measure/event_counter.hpp"
#include "harness/measure/phase_clock.hpp"

#include <linux/perf_event.h>

#include <thread>

#include "bwtlab/core/buffer.hpp"
#include "harness/measure/conditions.hpp"
#include "harness/measure/trial.hpp"
#include "support/usage.hpp"
#include "tests/common/files.hpp"

namespace bwtlab::harness {
namespace {

// Page faults take the same path as cache misses, and can be counted on a virtual machine too.
TEST(EventCounter, CountsTheEventsOfLaterThreads) {
  const EventCounter faults({PERF_TYPE_SOFTWARE, PERF_COUNT_SW_PAGE_FAULTS});
  if (!faults.obstacle().empty()) GTEST_SKIP() << faults.obstacle();
  constexpr std::size_t kPages = 5000;
  const std::size_t page = sysconf(_SC_PAGESIZE);
  Buffer<char> memory(kPages * page, Pages::normal);
  std::thread([&] {
    for (std::size_t at = 0; at < memory.size(); at += page) memory[at] = 1;
  }).join();
  EXPECT_THAT(faults.read(), ::testing::Optional(::testing::AllOf(::testing::Ge(kPages),
                                                                  ::testing::Le(2 * kPages))));
}

TEST(EventCounter, SeesAMissForEachLineOfALargeArray) {
  if (const std::string obstacle = EventCounter(miss_event()).obstacle(); !obstacle.empty())
    GTEST_SKIP() << obstacle;
  constexpr std::uint64_t kLines = 1 << 24;
  constexpr std::uint64_t kReads = 1 << 20;
  Buffer<std::uint64_t> words(8 * kLines);
  for (std::uint64_t line = 0; line < kLines; ++line)
    words[8 * line] = (line * 0x5851F42D + 1) % kLines;
  const EventCounter misses(miss_event());
  std::uint64_t line = 0;
  for (std::uint64_t read = 0; read < kReads; ++read) line = words[8 * line];
  const std::optional<std::uint64_t> counted = misses.read();
  ASSERT_NE(line, 0);
  if (!counted) GTEST_SKIP() << "the counter was shared";
  // Some processors count the walks of page tables, and the lines that they fetch along, too.
  EXPECT_THAT(*counted, ::testing::AllOf(::testing::Ge(kReads / 2), ::testing::Le(8 * kReads)));
}

TEST(MissEvents, NameTheLevelThatTheyCount) {
  const auto levels = [](const char* vendor, unsigned family) {
    std::string listed;
    for (const Event& event : miss_events(vendor, family)) listed += event.level + ";";
    return listed;
  };
  EXPECT_EQ(levels("GenuineIntel", 6), "last level;");
  EXPECT_EQ(levels("AuthenticAMD", 0x17), "L2;");
  EXPECT_EQ(levels("AuthenticAMD", 0x1A), "last level;L2;");
  EXPECT_EQ(levels("Arm", 0), "last level;L1;");
  EXPECT_EQ(levels("HygonGenuine", 0x18), "unknown level;");
}

TEST(Noise, NeedsAQuarterOfACoreAndALongEnoughRun) {
  EXPECT_FALSE(is_noisy(0.02, 0.01, 2));
  EXPECT_FALSE(is_noisy(2, 10, 2));
  EXPECT_TRUE(is_noisy(3, 10, 2));
  EXPECT_FALSE(is_noisy(30, 10, 64));
}

TEST(PhaseClock, AddsUpAPhaseThatComesAgain) {
  PhaseClock clock;
  for (const char* name : {"write", "sort", "write"}) {
    clock.phase(name);
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  using ::testing::Ge;
  using ::testing::Pair;
  EXPECT_THAT(clock.finish(),
              ::testing::ElementsAre(Pair("write", Ge(0.01)), Pair("sort", Ge(0.005))));
}

TEST(SystemFact, MatchesWholeKeys) {
  const test::Folder folder;
  const auto file = folder.write("facts", "model name2: no\nmodel name\t: Some CPU\nNAME=x\n");
  EXPECT_EQ(support::system_fact(file, "model name"), "Some CPU");
  EXPECT_EQ(support::system_fact(file, "NAME"), "x");
  EXPECT_EQ(support::system_fact(file, "mode"), std::nullopt);
}

TEST(WithoutPaths, KeepsOnlyTheLastPart) {
  EXPECT_EQ(without_paths("/home/me/x.bwt: cannot open '/a/b' (n/2)"),
            "x.bwt: cannot open 'b' (n/2)");
}

}  // namespace
}  // namespace bwtlab::harness
