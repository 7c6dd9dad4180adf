#include "harness/records/figures.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "bwtlab/core/error.hpp"
#include "support/folders.hpp"
#include "support/process.hpp"
#include "support/sha256.hpp"

namespace bwtlab::harness {
namespace {

// A notebook sets it to one that another Python cannot import, and figures in files need none.
constexpr const char* kBackend = "MPLBACKEND=";

// The first python3 on PATH is often not the one for which the system installed matplotlib.
std::string find_python() {
  const char* chosen = std::getenv("BWTLAB_PYTHON");
  std::vector<std::string> candidates = {"python3", "/usr/bin/python3"};
  if (chosen != nullptr && *chosen != '\0') candidates = {chosen};
  for (const std::string& python : candidates) {
    const support::Command probe{.arguments = {python, "-c", "import matplotlib"},
                                 .folder = "/",
                                 .log = "/dev/null",
                                 .withheld = {kBackend}};
    if (support::find_program(python) && support::run(probe).ok()) return python;
  }
  throw Error(
      "figures need a Python that can import matplotlib: install python3-matplotlib, or name an "
      "interpreter in BWTLAB_PYTHON");
}

}  // namespace

std::filesystem::path python_folder() { return support::share_folder() / "plots"; }

int draw_figures(const Drawing& drawing) {
  // The spec is passed as UTF-8, whatever the locale says.
  support::Command draw{
      .arguments = {find_python(), "-B", "-Xutf8", python_folder() / "main.py",
                    "--output=" + drawing.output.native(), "--spec-name=" + drawing.spec_name},
      .withheld = {kBackend}};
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
