#include "cli/interrupts.hpp"

#include <unistd.h>

#include <csignal>
#include <deque>

#include "bwtlab/io/unfinished.hpp"

namespace bwtlab::cli {
namespace {

const std::string* last_words = nullptr;

void end_by(int signal) {
  // If the outputs are already being renamed, the work is done, so let the command finish.
  if (!discard_unfinished()) return;
  [[maybe_unused]] const ssize_t said =
      write(STDERR_FILENO, last_words->data(), last_words->size());
  // A shell stops its script only if the signal itself ends the command.
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

const std::string* last_line(const std::string& message) {
  static auto* const lines = new std::deque<std::string>;
  return &lines->emplace_back((isatty(STDERR_FILENO) != 0 ? "\r\033[Kbwtlab: " : "bwtlab: ") +
                              message + "\n");
}

void report_interrupts(const std::string& subject) {
  last_words = last_line(subject + "interrupted; unfinished outputs were discarded");
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    if (std::signal(signal, end_by) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

void report_lost_pages(const std::string& file) {
  static const std::string* message = nullptr;
  message = last_line(file + ": the file shrank, or could not be read, while it was in use");
  std::signal(SIGBUS, [](int) {
    discard_unfinished();
    [[maybe_unused]] const ssize_t said = write(STDERR_FILENO, message->data(), message->size());
    _exit(1);
  });
}

}  // namespace bwtlab::cli
