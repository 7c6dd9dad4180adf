#include <sys/wait.h>

#include <atomic>
#include <latch>
#include <thread>
#include <utility>

#include "bwtlab/core/buffer.hpp"
#include "bwtlab/core/parallel.hpp"
#include "tests/common/files.hpp"

namespace bwtlab::detail {
namespace {

std::uint64_t sum_on_threads(unsigned threads, std::uint64_t items) {
  std::atomic<std::uint64_t> sum = 0;
  parallel_for(threads, items, [&](std::uint64_t item, unsigned thread) {
    EXPECT_LT(thread, threads);
    sum += item + 1;
  });
  return sum;
}

TEST(Threads, AllThatWereAskedForComeIfTheWorkLasts) {
  for (const unsigned threads : {2, 9, 3}) {
    std::latch all(threads);
    std::vector<int> turns(threads);
    run_on_threads(threads, [&](unsigned thread) {
      ++turns.at(thread);
      all.arrive_and_wait();
    });
    EXPECT_THAT(turns, ::testing::Each(1));
  }
}

TEST(Threads, TeamsMayBeNestedAndRunSideBySide) {
  std::vector<std::jthread> callers(3);
  for (std::jthread& caller : callers) {
    caller = std::jthread([] {
      parallel_for(3, 200, [](std::uint64_t item, unsigned) {
        EXPECT_EQ(sum_on_threads(4, item), item * (item + 1) / 2);
      });
    });
  }
}

TEST(Threads, AHelpersFailureReachesTheCaller) {
  std::latch both(2);
  const auto work = [&](unsigned thread) {
    both.arrive_and_wait();
    if (thread == 1) throw std::runtime_error("from the helper");
  };
  EXPECT_THAT([&] { run_on_threads(2, work); }, test::fails_with<std::runtime_error>("helper"));
  EXPECT_EQ(sum_on_threads(2, 100), 5050);
}

// The blocks take each other's addresses as they move, which must not look like a race to TSan.
TEST(Threads, EachGrowsABufferOfItsOwn) {
  constexpr std::size_t kWordsAPage = 512;
  std::vector<std::jthread> owners(3);
  for (std::jthread& owner : owners) {
    owner = std::jthread([] {
      for (int round = 0; round < 60; ++round) {
        Buffer<std::uint64_t> words(1 << 16, Pages::normal);
        std::size_t written = 0;
        for (int doubling = 0; doubling < 4; ++doubling) {
          words.ensure(words.size() + 1);
          for (std::size_t at = 0; at < words.size(); at += kWordsAPage) {
            ASSERT_EQ(std::exchange(words[at], at + 1), at < written ? at + 1 : 0);
          }
          written = words.size();
          std::this_thread::yield();
        }
      }
    });
  }
}

TEST(Threads, TheChildOfAForkGetsItsOwn) {
#ifdef BWTLAB_SANITIZED
  GTEST_SKIP() << "sanitizers do not follow threads through a fork";
#endif
  ASSERT_EQ(sum_on_threads(4, 1000), 500'500);
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    std::latch both(2);
    run_on_threads(2, [&](unsigned) { both.arrive_and_wait(); });
    _exit(0);
  }
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
}

class Quota : public ::testing::Test {
 protected:
  void put(const std::string& name, const std::string& contents) {
    std::filesystem::create_directories((folder_ / name).parent_path());
    folder_.write(name, contents);
  }
  void mount(const std::string& root, const std::string& name, const std::string& type) {
    mounts_ +=
        "37 36 0:33 " + root + " " + (folder_ / name).native() + " rw shared:9 - " + type + "\n";
    put("proc/mountinfo", mounts_);
  }
  std::optional<std::uint64_t> memory() const { return cgroup_memory_limit(folder_ / "proc"); }
  std::optional<unsigned> cores() const { return quota_in_cores(folder_ / "proc"); }

 private:
  test::Folder folder_;
  std::string mounts_;
};

TEST_F(Quota, OfVersion2IsTheTightestOnTheWayDown) {
  EXPECT_EQ(cores(), std::nullopt);
  mount("/", "c\\040g", "cgroup2 cgroup2 rw");
  put("proc/cgroup", "0::/job/step\n");
  put("c g/job/step/cpu.max", "max 100000\n");
  EXPECT_EQ(cores(), std::nullopt);
  put("c g/job/cpu.max", "250000 100000\n");
  EXPECT_EQ(cores(), 3);
  put("c g/job/step/cpu.max", "400000 100000\n");
  EXPECT_EQ(cores(), 3);
  put("c g/cpu.max", "1000 100000\n");
  EXPECT_EQ(cores(), 1);
}

TEST_F(Quota, OfMemoryIsTheTightestOfBothVersions) {
  mount("/", "unified", "cgroup2 cgroup2 rw");
  mount("/", "memory", "cgroup cgroup rw,memory");
  put("proc/cgroup", "4:memory:/job\n0::/job/step\n");
  put("unified/job/step/memory.max", "max\n");
  put("memory/job/memory.limit_in_bytes", "9223372036854771712\n");
  EXPECT_EQ(memory(), std::nullopt);
  put("unified/job/memory.max", "8589934592\n");
  EXPECT_EQ(memory(), 8589934592);
  put("memory/job/memory.limit_in_bytes", "1048576\n");
  EXPECT_EQ(memory(), 1048576);
}

TEST_F(Quota, OfVersion1IsFoundBelowAContainersRoot) {
  mount("/docker/x", "set", "cgroup cgroup rw,cpuset");
  mount("/docker/x", "cpu", "cgroup cgroup rw,cpu,cpuacct");
  put("proc/cgroup", "5:cpuset:/docker/x\n4:cpu,cpuacct:/docker/x/inner\n0::/\n");
  for (const std::string folder : {"set", "cpu", "cpu/inner"}) {
    put(folder + "/cpu.cfs_period_us", "100000\n");
    put(folder + "/cpu.cfs_quota_us", folder == "set" ? "100000\n" : "-1\n");
  }
  EXPECT_EQ(cores(), std::nullopt);
  put("cpu/inner/cpu.cfs_quota_us", "600000\n");
  EXPECT_EQ(cores(), 6);
  put("cpu/cpu.cfs_quota_us", "400000\n");
  EXPECT_EQ(cores(), 4);
}

}  // namespace
}  // namespace bwtlab::detail
