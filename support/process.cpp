#include "support/process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstring>
#include <fstream>
#include <sstream>

#include "bwtlab/core/error.hpp"
#include "bwtlab/io/file.hpp"

namespace bwtlab::support {
namespace {

namespace fs = std::filesystem;

std::vector<char*> pointers_to(std::vector<std::string>& strings) {
  std::vector<char*> pointers;
  pointers.reserve(strings.size() + 1);
  for (std::string& string : strings) pointers.push_back(string.data());
  pointers.push_back(nullptr);
  return pointers;
}

std::vector<std::string> environment_of(const Command& command) {
  std::vector<std::string> merged = command.environment;
  for (char** variable = environ; *variable != nullptr; ++variable) {
    const std::string_view name(*variable, std::strcspn(*variable, "=") + 1);
    const auto overrides = [&](const std::string& setting) { return setting.starts_with(name); };
    const auto withholds = [&](const std::string& start) { return name.starts_with(start); };
    if (std::none_of(command.environment.begin(), command.environment.end(), overrides) &&
        std::none_of(command.withheld.begin(), command.withheld.end(), withholds))
      merged.emplace_back(*variable);
  }
  return merged;
}

pid_t start(const Command& command) {
  const std::optional<fs::path> program = find_program(command.arguments.front());
  if (!program) throw Error(command.arguments.front() + " is not installed");
  const auto open_to_write = [](const fs::path& path) {
    if (path.empty()) return Descriptor();
    Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
    if (!file) throw_system_error(path.native(), "write");
    return file;
  };
  const Descriptor log = open_to_write(command.log);
  const Descriptor output = open_to_write(command.output);
  const Descriptor input(
      open(command.input.empty() ? "/dev/null" : command.input.c_str(), O_RDONLY | O_CLOEXEC));
  if (!input) throw_system_error(command.input.native(), "open");
  std::vector<std::string> arguments = command.arguments;
  std::vector<std::string> environment = environment_of(command);
  const std::vector<char*> argv = pointers_to(arguments);
  const std::vector<char*> envp = pointers_to(environment);

  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child < 0) throw_system_error(command.arguments.front(), "start");
  if (child > 0) return child;
  // The parent may have threads, so from here on there are only system calls.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (command.timeout_seconds) setpgid(0, 0);
  // An ignored signal would stay ignored after exec.
  std::signal(SIGPIPE, SIG_DFL);
  std::signal(SIGXFSZ, SIG_DFL);
  dup2(input.get(), STDIN_FILENO);
  if (log) {
    dup2(log.get(), STDOUT_FILENO);
    dup2(log.get(), STDERR_FILENO);
  }
  if (output) dup2(output.get(), STDOUT_FILENO);
  if (getppid() == parent && (command.folder.empty() || chdir(command.folder.c_str()) == 0)) {
    execve(program->c_str(), argv.data(), envp.data());
  }
  constexpr int kCannotExecute = 127;
  _exit(kCannotExecute);
}

// Leaves the child unreaped, so that its number cannot be given to another process yet.
bool has_ended(pid_t child) {
  siginfo_t ended{};
  return waitid(P_PID, child, &ended, WEXITED | WNOHANG | WNOWAIT) != 0 || ended.si_pid != 0;
}

volatile std::sig_atomic_t was_interrupted = 0;

}  // namespace

std::string Exit::describe() const {
  if (timed_out) return "a time-out";
  if (signal != 0) return fmt::format("signal {} ({})", signal, strsignal(signal));
  return fmt::format("exit status {}", code);
}

Exit run(const Command& command) {
  constexpr int kTickMilliseconds = 20;
  const auto started = std::chrono::steady_clock::now();
  const pid_t child = start(command);
  // Where there is no such descriptor, poll ignores it and merely sleeps.
  const Descriptor watch(static_cast<int>(syscall(SYS_pidfd_open, child, 0)));
  Exit exit;
  while (!exit.timed_out && !exit.stopped && !has_ended(child)) {
    pollfd ended{watch.get(), POLLIN, 0};
    if (poll(&ended, 1, watch ? kTickMilliseconds : 1) > 0) continue;
    exit.stopped = command.must_stop && command.must_stop();
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started;
    exit.timed_out = command.timeout_seconds && spent.count() > *command.timeout_seconds;
  }
  if (command.timeout_seconds) kill(-child, SIGKILL);
  if (exit.timed_out || exit.stopped) kill(child, SIGKILL);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  exit.code = WIFEXITED(status) ? WEXITSTATUS(status) : 0;
  exit.signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  return exit;
}

void run_or_throw(const Command& command) {
  const Exit exit = run(command);
  if (exit.ok()) return;
  const std::string said = last_line(command.log);
  throw ProgramFailed(
      fmt::format("{} ended with {}{}{}", fs::path(command.arguments.front()).filename().native(),
                  exit.describe(), said.empty() ? "" : ": ", said),
      exit.signal);
}

std::optional<fs::path> find_program(std::string_view name) {
  const auto runs = [](const fs::path& path) {
    std::error_code unreadable;
    return access(path.c_str(), X_OK) == 0 && fs::is_regular_file(path, unreadable);
  };
  if (name.find('/') != std::string_view::npos) {
    return runs(name) ? std::optional(fs::absolute(name)) : std::nullopt;
  }
  const char* search_path = std::getenv("PATH");
  std::istringstream folders(search_path == nullptr ? "/usr/bin:/bin" : search_path);
  for (std::string folder; std::getline(folders, folder, ':');) {
    const fs::path candidate = fs::path(folder) / name;
    if (runs(candidate)) return fs::absolute(candidate);
  }
  return std::nullopt;
}

std::vector<int> children_of(int process) {
  std::vector<int> children;
  std::error_code gone;
  for (fs::directory_iterator thread(fmt::format("/proc/{}/task", process), gone), end;
       thread != end; thread.increment(gone)) {
    std::ifstream listed(thread->path() / "children");
    for (int child = 0; listed >> child;) children.push_back(child);
  }
  return children;
}

void catch_interrupts() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    // nohup must go on working.
    if (std::signal(signal, [](int) { was_interrupted = 1; }) == SIG_IGN && signal == SIGHUP)
      std::signal(signal, SIG_IGN);
  }
}

bool interrupted() { return was_interrupted != 0; }

fs::path own_program() { return fs::read_symlink("/proc/self/exe"); }

fs::path same_program() {
  const fs::path running = fmt::format("/proc/{}/exe", getpid());
  std::error_code gone;
  return fs::equivalent(own_program(), running, gone) ? own_program() : running;
}

std::string last_line(const fs::path& log) {
  constexpr std::size_t kLongest = 300;
  std::ifstream file(log);
  std::string last;
  for (std::string line; std::getline(file, line);) {
    if (line.find_first_not_of(" \t\r") != std::string::npos) last = line.substr(0, kLongest);
  }
  return last;
}

}  // namespace bwtlab::support
