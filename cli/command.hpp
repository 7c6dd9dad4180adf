// A thin wrapper of CLI11, so that its large header is compiled once and not for each subcommand.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace bwtlab::cli {

/// Takes one value from the command line. It may throw InvalidArgument.
using Take = std::function<void(const std::string&)>;

enum class Need { optional, required };
/// `many` may be repeated; `list` also splits its values at commas.
enum class Count { one, many, list };

/// All that the help says of a command.
struct Description {
  struct Option {
    std::vector<std::string> names;
    /// Empty for a flag that takes no value.
    std::string value_name;
    std::string help;
    bool required;
    bool many;

    bool is_positional() const { return !names.front().starts_with('-'); }
  };

  std::string name;
  std::string summary;
  std::string example;
  std::vector<Option> options;
  std::vector<Description> commands;
};

class Command {
 public:
  explicit Command(CLI::App& app) : app_(&app) {}

  Command subcommand(const std::string& name, const std::string& summary,
                     const std::string& example);
  /// Leaves it out of the help.
  Command& hidden();
  Command& needs_subcommand();

  /// A positional argument if `names` has no dash, such as "INPUT"; else such as "-o,--output".
  Command& option(const std::string& names, const std::string& value_name, const std::string& help,
                  const Take& take, Need need = Need::optional, Count count = Count::one);
  Command& flag(const std::string& names, const std::string& help, bool& value);

  /// What to do once the arguments are read. It reports failure by throwing.
  void action(std::function<void()> act);

  /// After parsing: the number of arguments before that flag, or of all if it was not given.
  std::size_t position_of(const std::string& flag) const;

  Description describe() const;

 private:
  CLI::App* app_;
};

template <class Value>
Take assign_to(Value& value) {
  return [&value](const std::string& text) { value = text; };
}

template <class Values>
Take append_to(Values& values) {
  return [&values](const std::string& text) { values.emplace_back(text); };
}

/// Ends the command when the cause has been printed already.
struct AlreadyReported {
  int status = 1;
};

/// Adds the subcommands, runs the one chosen, and returns the exit status.
int run_program(int argc, char** argv, const std::function<void(Command&)>& add_subcommands);

/// Writes a line to standard error, and ignores write errors.
void say(const std::string& line);

/// Writes "bwtlab: warning: ..." to standard error.
void warn(const std::string& warning);

/// Writes to standard output. Throws FileError if that fails.
void print(const std::string& text);

}  // namespace bwtlab::cli
