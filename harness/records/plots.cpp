#include "harness/records/plots.hpp"

#include <fmt/format.h>
#include <sys/mman.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "bwtlab/core/error.hpp"
#include "support/folders.hpp"
#include "support/process.hpp"
#include "support/sha256.hpp"

namespace bwtlab::harness {
namespace {

// A notebook sets it to a backend that another Python cannot import. Figures in files need none.
constexpr const char* kBackend = "MPLBACKEND=";

// The first that can run `probe`, or "".
std::string find_python(std::vector<std::string> candidates, const std::string& probe) {
  const char* chosen = std::getenv("BWTLAB_PYTHON");
  if (chosen != nullptr && *chosen != '\0') candidates = {chosen};
  for (const std::string& python : candidates) {
    const support::Command command{
        .arguments = {python, "-c",
                      "import sys; sys.version_info >= (3, 9) or sys.exit(1); " + probe},
        .folder = "/",
        .log = "/dev/null",
        .withheld = {kBackend}};
    if (support::find_program(python) && support::run(command).ok()) return python;
  }
  return "";
}

// The system's comes first: a version manager's wrapper, such as pyenv's, takes 0.2 s to start.
const std::string& plain_python() {
  static const std::string python = find_python({"/usr/bin/python3", "python3"}, "");
  return python;
}

// Arguments are UTF-8, whatever the locale says.
std::vector<std::string> main_script(const std::string& python) {
  return {python, "-B", "-Xutf8", python_folder() / "main.py"};
}

// In memory, so that `compare` needs no folder to write to.
struct MemoryFile {
  Descriptor descriptor{memfd_create("bwtlab", MFD_CLOEXEC)};
  std::string path = fmt::format("/proc/self/fd/{}", descriptor.get());
};

}  // namespace

std::string python_obstacle() {
  if (std::error_code absent; !std::filesystem::exists(python_folder() / "main.py", absent))
    return python_folder().native() + " is missing: install bwtlab again";
  if (!plain_python().empty()) return "";
  return "Python 3.9 or later is missing: install python3, or name an interpreter in BWTLAB_PYTHON";
}

void require_python(std::string_view purpose) {
  if (const std::string obstacle = python_obstacle(); !obstacle.empty())
    throw Error(fmt::format("{} cannot run, since {}", purpose, obstacle));
}

Json call_python(std::string_view function, const Json& arguments) {
  require_python("this command");
  const MemoryFile request;
  const MemoryFile reply;
  const MemoryFile log;
  std::ofstream stream(request.path);
  stream << format_json({{"call", function}, {"arguments", arguments}}) << std::flush;
  if (!stream) throw_system_error("the request to Python", "write");
  support::Command serve{.arguments = main_script(plain_python()),
                         .log = log.path,
                         .input = request.path,
                         .output = reply.path};
  serve.arguments.emplace_back("--serve");
  support::run_or_throw(serve);
  const Json answer = parse_json((std::ostringstream() << std::ifstream(reply.path).rdbuf()).str());
  if (answer.contains("error")) throw Error(answer.at("error").get<std::string>());
  return answer.at("result");
}

std::filesystem::path python_folder() { return support::share_folder() / "plots"; }

int draw_figures(const DrawRequest& drawing) {
  // The first python3 on PATH is often not the one for which the system installed matplotlib.
  const std::string python = find_python({"python3", "/usr/bin/python3"}, "import matplotlib");
  if (python.empty())
    throw Error(
        "figures need a Python that can import matplotlib: install python3-matplotlib, or name an "
        "interpreter in BWTLAB_PYTHON");
  support::Command draw{.arguments = main_script(python), .withheld = {kBackend}};
  draw.arguments.push_back("--output=" + drawing.output.native());
  draw.arguments.push_back("--spec-name=" + drawing.spec_name);
  if (drawing.quiet) draw.arguments.emplace_back("--quiet");
  if (drawing.prints_tables) draw.arguments.emplace_back("--print-tables");
  if (!drawing.flags.empty()) draw.arguments.push_back("--flags=" + drawing.flags);
  if (!drawing.spec.empty()) draw.arguments.push_back("--spec=" + drawing.spec);
  draw.arguments.emplace_back("--");
  draw.arguments.insert(draw.arguments.end(), drawing.folders.begin(), drawing.folders.end());
  const support::Exit exit = support::run(draw);
  return exit.ok() ? 0 : std::max(1, exit.code);
}

void remove_figures(const std::filesystem::path& folder) {
  std::error_code absent;
  const std::filesystem::path list = folder / ".drawn";
  std::ifstream names(list);
  for (std::string line; std::getline(names, line);) {
    std::string name;
    std::string digest;
    std::istringstream(line) >> name >> digest;
    const std::filesystem::path file = folder / name;
    if (name.find('/') == std::string::npos && is_regular_file(symlink_status(file, absent)) &&
        (digest.empty() ? last_write_time(file) <= last_write_time(list)
                        : digest == support::sha256_of_file(file)))
      std::filesystem::remove(file, absent);
  }
  std::filesystem::remove(list, absent);
}

}  // namespace bwtlab::harness
