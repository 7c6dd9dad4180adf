// Entries that misbehave. They are linked into bwtlab-with-faults, for the tests alone.
#include <csignal>
#include <fstream>
#include <thread>

#include "bwtlab/lcp/lcp.hpp"
#include "harness/job.hpp"

namespace bwtlab::harness {
namespace {

constexpr std::size_t kMebibyte = 1 << 20;

// Computes the right array, lets `meddle` loose, and writes what is left.
Registration faulty(const char* name, void (*meddle)(Job&, IntArray&)) {
  return Registration(
      {.task = "lcp", .name = name, .origin = Origin::baseline, .run = [=](Job& job) {
         IntArray lcp = lcp_belazzougui(job.bwt(), job.options());
         meddle(job, lcp);
         job.write(Role::lcp, lcp);
       }});
}

// It is right, and has a parameter that no other entry has.
const Registration kDeep({.task = "lcp",
                          .name = "deep",
                          .origin = Origin::baseline,
                          .parameters = {{"depth", "a number", 1}},
                          .run = [](Job& job) {
                            job.write(Role::lcp, lcp_belazzougui(job.bwt(), job.options()));
                          }});

[[maybe_unused]] const std::array kEntries = {
    faulty("off-by-one",
           [](Job&, IntArray& lcp) { ++lcp.bytes()[lcp.bytes().size() - lcp.width()]; }),
    faulty("capped-at-20",
           [](Job&, IntArray& lcp) {
             for (std::uint8_t& byte : lcp.bytes()) byte = std::min<std::uint8_t>(byte, 20);
           }),
    faulty("high-byte", [](Job&, IntArray& lcp) { lcp.bytes().back() = 1; }),
    faulty("too-short", [](Job&, IntArray& lcp) { lcp = IntArray(lcp.size() - 1, lcp.width()); }),
    faulty("segfault", [](Job&, IntArray&) { std::raise(SIGSEGV); }),
    faulty("quits", [](Job&, IntArray&) { std::_Exit(0); }),
    faulty("throws",
           [](Job& job, IntArray&) { throw std::runtime_error("lost " + job.scratch().native()); }),
    faulty("greedy", [](Job&, IntArray& lcp) { lcp = IntArray(1ULL << 58, 1); }),
    faulty("sleeper", [](Job&, IntArray&) { std::this_thread::sleep_for(std::chrono::hours(1)); }),
    faulty("uses-100-mib",
           [](Job&, IntArray&) {
             IntArray extra(100 * kMebibyte, 1);
             std::fill(extra.bytes().begin(), extra.bytes().end(), 1);
           }),
    faulty("leaks",
           [](Job&, IntArray&) {
             for (std::vector<std::string> kept; kept.size() < 2000;) {
               kept.emplace_back(kMebibyte, 'x');
               std::this_thread::sleep_for(std::chrono::milliseconds(1));
             }
           }),
    faulty("writes-and-removes",
           [](Job& job, IntArray&) {
             const std::string contents(5 * kMebibyte, 'x');
             std::ofstream(job.scratch() / "file") << contents;
             std::this_thread::sleep_for(std::chrono::milliseconds(500));
             std::filesystem::remove(job.scratch() / "file");
           }),
    faulty("writes-3-mib",
           [](Job& job, IntArray&) {
             std::ofstream(job.scratch() / "file") << std::string(3 * kMebibyte, 'x');
           }),
};

Registration of_another_text(const char* task) {
  return Registration(
      {.task = task, .name = "of-another-text", .origin = Origin::baseline, .run = [](Job& job) {
         build_tree(Text::from_text("other")).save(job.sink(Role::index));
       }});
}

[[maybe_unused]] const std::array kIndexes = {of_another_text("index"),
                                              of_another_text("tree-index")};

// Only on request, as it stops every race.
[[maybe_unused]] const bool kHasOrphan = [] {
  if (std::getenv("BWTLAB_TEST_ORPHAN") == nullptr) return false;
  const Registration orphan({.task = "lpc", .name = "orphan", .origin = Origin::baseline});
  return true;
}();

}  // namespace
}  // namespace bwtlab::harness
