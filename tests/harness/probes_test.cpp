#include "harness/probes.hpp"

#include <thread>

#include "bwtlab/core/detail/buffer.hpp"
#include "harness/trial.hpp"
#include "tests/common/files.hpp"

namespace bwtlab::harness {
namespace {

// Page faults take the same path as cache misses, and can be counted on a virtual machine too.
TEST(EventCounter, CountsTheEventsOfLaterThreads) {
  const EventCounter faults(EventCounter::Event::page_faults);
  if (!faults.obstacle().empty()) GTEST_SKIP() << faults.obstacle();
  constexpr std::size_t kPages = 5000;
  const std::size_t page = sysconf(_SC_PAGESIZE);
  detail::Buffer<char> memory(kPages * page, detail::Pages::normal);
  std::thread([&] {
    for (std::size_t at = 0; at < memory.size(); at += page) memory[at] = 1;
  }).join();
  EXPECT_THAT(faults.read(), ::testing::Optional(::testing::AllOf(::testing::Ge(kPages),
                                                                  ::testing::Le(2 * kPages))));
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
  EXPECT_EQ(system_fact(file, "model name"), "Some CPU");
  EXPECT_EQ(system_fact(file, "NAME"), "x");
  EXPECT_EQ(system_fact(file, "mode"), std::nullopt);
}

TEST(WithoutPaths, KeepsOnlyTheLastPart) {
  EXPECT_EQ(without_paths("/home/me/x.bwt: cannot open '/a/b' (n/2)"),
            "x.bwt: cannot open 'b' (n/2)");
}

}  // namespace
}  // namespace bwtlab::harness
