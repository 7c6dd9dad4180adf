// The kernel has no limit on resident memory that an ordinary process can set. So a timer looks at
// it, the more often the less is left. Its signal interrupts the work, where a thread might not get
// a core in time.
#include "cli/memory_guard.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <charconv>
#include <csignal>
#include <ctime>

#include "bwtlab/io/detail/file.hpp"
#include "bwtlab/io/detail/unfinished.hpp"
#include "cli/interrupts.hpp"

namespace bwtlab::cli {
namespace {

// What one thread can touch in a nanosecond, in huge pages or a mapped file.
constexpr std::uint64_t kFastestGrowth = 16;
constexpr std::uint64_t kShortestWait = 50'000;
// What small pages add in that time.
constexpr std::uint64_t kGuardMargin = 256 << 10;

struct Watch {
  detail::Descriptor statm;
  timer_t timer;
  std::uint64_t page_bytes;
  std::uint64_t cap;
  bool counts_files;
  std::uint64_t threads;
  int had_no_huge_pages;
  std::atomic<const std::string*> message;
} watch;

std::uint64_t resident_bytes() {
  std::array<char, 128> text{};
  const char* const end =
      text.data() + std::max<ssize_t>(0, pread(watch.statm.get(), text.data(), text.size() - 1, 0));
  // All pages, the resident ones, and those of files among them.
  std::array<std::uint64_t, 3> pages{};
  const char* next = text.data();
  for (std::uint64_t& count : pages)
    next = std::min(end, std::from_chars(next, end, count).ptr + 1);
  return (pages[1] - (watch.counts_files ? 0 : pages[2])) * watch.page_bytes;
}

void look(int /*signal*/) {
  const int error = errno;
  const std::uint64_t left = watch.cap - std::min(watch.cap, resident_bytes() + kGuardMargin);
  if (left == 0 && detail::discard_unfinished()) {
    const std::string& message = *watch.message;
    [[maybe_unused]] const ssize_t said = write(STDERR_FILENO, message.data(), message.size());
    _exit(1);
  }
  // One fault of a huge page would jump the margin.
  prctl(PR_SET_THP_DISABLE, left < watch.threads << 22 ? 1 : watch.had_no_huge_pages, 0, 0, 0);
  const auto wait =
      static_cast<std::int64_t>(std::max(kShortestWait, left / watch.threads / kFastestGrowth));
  const itimerspec once{.it_value = {wait / 1'000'000'000, wait % 1'000'000'000}};
  timer_settime(watch.timer, 0, &once, nullptr);
  errno = error;
}

}  // namespace

MemoryGuard::MemoryGuard(std::uint64_t cap, bool counts_files, unsigned threads,
                         const std::string& message) {
  // Below its own size the process cannot keep the cap, and may as well find out what it needs.
  constexpr std::uint64_t kRoomToRead = 16 << 20;
  // More only share the memory's bandwidth.
  constexpr unsigned kMostThreads = 8;
  set_message(message);
  watch.statm = detail::Descriptor(open("/proc/self/statm", O_RDONLY | O_CLOEXEC));
  watch.page_bytes = sysconf(_SC_PAGESIZE);
  watch.counts_files = counts_files;
  watch.threads = std::min(threads, kMostThreads);
  watch.had_no_huge_pages = prctl(PR_GET_THP_DISABLE, 0, 0, 0, 0) > 0 ? 1 : 0;
  const std::uint64_t own = resident_bytes();
  watch.cap = cap > own ? cap : own + kRoomToRead;

  sigevent event{};
  event.sigev_notify = SIGEV_SIGNAL;
  event.sigev_signo = SIGRTMIN;
  if (timer_create(CLOCK_MONOTONIC, &event, &watch.timer) != 0)
    detail::throw_system_error("--memory", "start a timer");
  std::signal(SIGRTMIN, look);
  look(SIGRTMIN);
}

MemoryGuard::~MemoryGuard() {
  std::signal(SIGRTMIN, SIG_IGN);
  timer_delete(watch.timer);
}

void MemoryGuard::set_message(const std::string& message) { watch.message = last_line(message); }

}  // namespace bwtlab::cli
