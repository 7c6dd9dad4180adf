#include "harness/programs/launcher.hpp"

#include <malloc.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>

#include "bwtlab/core/error.hpp"
#include "harness/records/json.hpp"

namespace bwtlab::harness {
namespace {

Launcher* current_launcher = nullptr;

// As CBOR, since a file's name need not be UTF-8.
void send_message(int socket, const Json& message) {
  const std::vector<std::uint8_t> bytes = Json::to_cbor(message);
  const ssize_t size = std::ssize(bytes);
  if (send(socket, &size, sizeof size, MSG_NOSIGNAL) != sizeof size ||
      send(socket, bytes.data(), size, MSG_NOSIGNAL) != size)
    throw_system_error("the launcher", "write");
}

// Null once the other end is gone.
Json receive_message(int socket) {
  ssize_t size = 0;
  if (recv(socket, &size, sizeof size, MSG_WAITALL) != sizeof size) return nullptr;
  std::vector<std::uint8_t> bytes(size);
  return recv(socket, bytes.data(), size, MSG_WAITALL) == size ? Json::from_cbor(bytes) : Json();
}

Json launch(const Json& asked) {
  std::string failure;
  int signal = 0;
  try {
    support::run_or_throw({.arguments = asked.at("arguments"),
                           .folder = asked.at("folder").get<std::string>(),
                           .log = asked.at("log").get<std::string>(),
                           .input = asked.at("input").get<std::string>(),
                           .output = asked.at("output").get<std::string>(),
                           .environment = asked.at("environment")});
  } catch (const support::ProgramFailed& error) {
    failure = error.what();
    signal = error.signal;
  } catch (const Error& error) {
    failure = error.what();
  }
  rusage programs{};
  getrusage(RUSAGE_CHILDREN, &programs);
  return {{"failure", failure}, {"signal", signal}, {"peak_bytes", programs.ru_maxrss * 1024}};
}

// It must never return or unwind into the code of the process that it is a copy of.
// NOLINTNEXTLINE(bugprone-exception-escape)
[[noreturn]] void serve_launches(int socket) noexcept {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  malloc_trim(0);
  for (Json asked; !(asked = receive_message(socket)).is_null();)
    send_message(socket, launch(asked));
  _exit(0);
}

}  // namespace

Launcher::Launcher() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    throw_system_error("the launcher", "start");
  socket_ = Descriptor(ends[0]);
  const Descriptor far_end(ends[1]);
  process_ = fork();
  if (process_ < 0) throw_system_error("the launcher", "start");
  if (process_ == 0) {
    socket_ = Descriptor();
    serve_launches(far_end.get());
  }
  current_launcher = this;
}

Launcher::~Launcher() {
  current_launcher = nullptr;
  socket_ = Descriptor();
  waitpid(process_, nullptr, 0);
}

void Launcher::run_or_throw(const support::Command& command) {
  if (current_launcher == nullptr) return support::run_or_throw(command);
  const int socket = current_launcher->socket_.get();
  send_message(socket, {{"arguments", command.arguments},
                        {"folder", command.folder.native()},
                        {"log", command.log.native()},
                        {"input", command.input.native()},
                        {"output", command.output.native()},
                        {"environment", command.environment}});
  const Json answer = receive_message(socket);
  if (answer.is_null()) throw Error("the process that started it was killed");
  current_launcher->peak_bytes_ = answer.at("peak_bytes");
  if (const std::string failure = answer.at("failure"); !failure.empty())
    throw support::ProgramFailed(failure, answer.at("signal"));
}

}  // namespace bwtlab::harness
