#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bwtlab::support {

/// A program to run. No shell is involved, so arguments are passed as they are.
struct Command {
  /// The first is the program: a path, or a name to find on PATH.
  std::vector<std::string> arguments;
  /// The working folder; empty for the caller's.
  std::filesystem::path folder;
  /// Takes standard output and standard error; empty to share the caller's.
  std::filesystem::path log;
  /// NAME=value settings that override the caller's environment.
  std::vector<std::string> environment;
  /// With a time limit the program gets a process group of its own, so all it starts can be ended.
  std::optional<double> timeout_seconds;
  /// Called some twenty times a second while it runs.
  std::function<void()> while_running;
};

struct Exit {
  int code = 0;
  /// The signal that ended it, or 0.
  int signal = 0;
  bool timed_out = false;

  bool ok() const { return code == 0 && signal == 0 && !timed_out; }
  /// "exit status 3", "signal 11 (Segmentation fault)" and the like.
  std::string describe() const;
};

/// Runs it to its end. The program dies with the caller. Throws Error if it is not installed.
Exit run(const Command& command);

/// Like run, with a log, but any failure throws Error with the last line that the program printed.
void run_or_throw(const Command& command);

std::optional<std::filesystem::path> find_program(std::string_view name);

/// The running executable.
std::filesystem::path own_program();

/// The last line of a log that is not blank, or "" if there is none.
std::string last_line(const std::filesystem::path& log);

}  // namespace bwtlab::support
