#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bwtlab/core/error.hpp"

namespace bwtlab::support {

/// A program to run. No shell is involved, so arguments are passed as they are.
struct Command {
  /// The first is the program: a path, or a name to find on PATH.
  std::vector<std::string> arguments;
  /// The working folder; empty for the caller's.
  std::filesystem::path folder;
  /// Takes standard output and standard error; empty to share the caller's.
  std::filesystem::path log;
  /// Standard input, and standard output apart from the log, unless they are empty.
  std::filesystem::path input;
  std::filesystem::path output;
  /// NAME=value settings that override the caller's environment.
  std::vector<std::string> environment;
  /// The caller's variables whose names start so are not passed on.
  std::vector<std::string> withheld;
  /// With a time limit the program gets a process group of its own, so all it starts can be ended.
  std::optional<double> timeout_seconds;
  /// Asked some fifty times a second while it runs. True ends it.
  std::function<bool()> must_stop;
};

struct Exit {
  int code = 0;
  /// The signal that ended it, or 0.
  int signal = 0;
  bool timed_out = false;
  /// By must_stop.
  bool stopped = false;

  bool ok() const { return code == 0 && signal == 0 && !timed_out && !stopped; }
  /// "exit status 3", "signal 11 (Segmentation fault)" and the like.
  std::string describe() const;
};

/// A program did not end with status 0.
class ProgramFailed : public Error {
 public:
  ProgramFailed(const std::string& message, int signal) : Error(message), signal(signal) {}

  /// The signal that ended it, or 0.
  int signal;
};

/// Runs it to its end. The program dies with the caller. Throws Error if it is not installed.
Exit run(const Command& command);

/// Like run, with a log, but a failure throws ProgramFailed with the last line that the program
/// printed.
void run_or_throw(const Command& command);

std::optional<std::filesystem::path> find_program(std::string_view name);

/// The processes that `process` has started and not yet waited for.
std::vector<int> children_of(int process);

/// From now on SIGINT, SIGTERM and SIGHUP do not end this process, but make interrupted() true.
void catch_interrupts();
bool interrupted();

/// The running executable.
std::filesystem::path own_program();

/// A path that starts this very program again, even if its file has been rebuilt or removed since.
std::filesystem::path same_program();

/// The last line of a log that is not blank, or "" if there is none.
std::string last_line(const std::filesystem::path& log);

}  // namespace bwtlab::support
