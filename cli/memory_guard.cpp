// The kernel has no limit on resident memory that an ordinary process can set. So timers poll it,
// more often as the cap gets nearer. Each thread has its own timer, since on a busy machine another
// thread may not get a core in time.
#include "cli/memory_guard.hpp"

#include <fcntl.h>
#include <link.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <charconv>
#include <csignal>
#include <ctime>
#include <span>
#include <vector>

#include "bwtlab/core/options.hpp"
#include "bwtlab/core/parallel.hpp"
#include "bwtlab/io/file.hpp"
#include "bwtlab/io/unfinished.hpp"
#include "cli/interrupts.hpp"

namespace bwtlab::cli {
namespace {

// Bounds on the bytes that one thread touches in a nanosecond, in huge pages and in small ones. A
// Zen 5 core exceeded 32 in huge pages.
constexpr std::uint64_t kHugeGrowth = 128;
constexpr std::uint64_t kSmallGrowth = 4;
constexpr std::uint64_t kShortestWait = 50'000;
// Allows for growth during kShortestWait, and before a late signal.
constexpr std::uint64_t kGuardMargin = 1 << 20;
// With less left for each thread, huge pages would need so many polls that small ones are faster.
constexpr std::uint64_t kNearBytes = 24 << 20;

struct Watch {
  Descriptor statm;
  std::uint64_t page_bytes;
  std::uint64_t cap;
  bool counts_files;
  std::uint64_t threads;
  int had_no_huge_pages;
  std::atomic<bool> is_near;
  std::atomic<bool> is_stopped;
  std::vector<std::span<std::byte>> code;
  std::atomic<const std::string*> message;
} watch;

thread_local timer_t own_timer;

std::uint64_t resident_bytes() {
  std::array<char, 128> text{};
  const char* const end =
      text.data() + std::max<ssize_t>(0, pread(watch.statm.get(), text.data(), text.size() - 1, 0));
  // From statm: all pages, the resident ones, and the file-backed resident ones.
  std::array<std::uint64_t, 3> pages{};
  const char* next = text.data();
  for (std::uint64_t& count : pages)
    next = std::min(end, std::from_chars(next, end, count).ptr + 1);
  return (pages[1] - (watch.counts_files ? 0 : pages[2])) * watch.page_bytes;
}

int note_code(dl_phdr_info* object, std::size_t /*size*/, void* /*data*/) {
  for (const auto& part : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
    if (part.p_type != PT_LOAD || (part.p_flags & PF_W) != 0) continue;
    const std::uintptr_t start = object->dlpi_addr + part.p_vaddr;
    const std::uintptr_t before = start % watch.page_bytes;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses so.
    watch.code.emplace_back(reinterpret_cast<std::byte*>(start - before), before + part.p_memsz);
  }
  return 0;
}

std::uint64_t bytes_left() {
  return watch.cap - std::min(watch.cap, resident_bytes() + kGuardMargin);
}

void poll_memory(int /*signal*/) {
  const int error = errno;
  std::uint64_t left = bytes_left();
  const bool is_near = left < watch.threads * kNearBytes;
  if (left == 0 || (is_near && !watch.is_near)) {
    // Drops the pages of code. Most are not needed again, and the rest reload from the file. That
    // offsets the margin, so that what fits without a guard fits with one.
    for (const std::span<std::byte> pages : watch.code)
      madvise(pages.data(), pages.size(), MADV_DONTNEED);
    // Some of the code is reloaded at once.
    left = bytes_left();
    left -= std::min(left, kGuardMargin);
  }
  if (left == 0 && discard_unfinished()) {
    // The first thread to get here ends the process.
    while (watch.is_stopped.exchange(true)) pause();
    const std::string& message = *watch.message;
    [[maybe_unused]] const ssize_t said = write(STDERR_FILENO, message.data(), message.size());
    _exit(1);
  }
  if (watch.is_near.exchange(is_near) != is_near)
    prctl(PR_SET_THP_DISABLE, is_near ? 1 : watch.had_no_huge_pages, 0, 0, 0);
  const auto wait = static_cast<std::int64_t>(
      std::max(kShortestWait, left / watch.threads / (is_near ? kSmallGrowth : kHugeGrowth)));
  const itimerspec once{.it_value = {wait / 1'000'000'000, wait % 1'000'000'000}};
  timer_settime(own_timer, 0, &once, nullptr);
  errno = error;
}

bool start_own_timer() {
  sigevent event{};
  event.sigev_notify = SIGEV_THREAD_ID;
  event.sigev_signo = SIGRTMIN;
  event._sigev_un._tid = gettid();
  if (timer_create(CLOCK_MONOTONIC, &event, &own_timer) != 0) return false;
  raise(SIGRTMIN);
  return true;
}

}  // namespace

MemoryGuard::MemoryGuard(std::uint64_t cap, bool counts_files, unsigned threads,
                         const std::string& message) {
  constexpr std::uint64_t kRoomToRead = 16 << 20;
  // More threads only share the same memory bandwidth.
  constexpr unsigned kMostThreads = 8;
  set_message(message);
  watch.statm = Descriptor(open("/proc/self/statm", O_RDONLY | O_CLOEXEC));
  watch.page_bytes = sysconf(_SC_PAGESIZE);
  watch.counts_files = counts_files;
  watch.threads = std::min({threads, available_cores(), kMostThreads});
  watch.had_no_huge_pages = prctl(PR_GET_THP_DISABLE, 0, 0, 0, 0) > 0 ? 1 : 0;
  dl_iterate_phdr(note_code, nullptr);
  const std::uint64_t own = resident_bytes();
  watch.cap = cap > own ? cap : own + kRoomToRead;

  std::signal(SIGRTMIN, poll_memory);
  // The parent process may have blocked the signal.
  sigset_t only{};
  sigemptyset(&only);
  sigaddset(&only, SIGRTMIN);
  pthread_sigmask(SIG_UNBLOCK, &only, nullptr);
  if (!start_own_timer()) throw_system_error("--memory", "start a timer");
  when_thread_starts = [] { start_own_timer(); };
}

// Ignoring the signal stops the timers, as only its handler rearms them.
MemoryGuard::~MemoryGuard() {
  when_thread_starts = nullptr;
  std::signal(SIGRTMIN, SIG_IGN);
}

bool MemoryGuard::keeps(std::uint64_t cap) { return watch.cap <= cap; }

void MemoryGuard::set_message(const std::string& message) { watch.message = last_line(message); }

}  // namespace bwtlab::cli
