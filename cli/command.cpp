#include "cli/command.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <malloc.h>
#include <sys/resource.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <csignal>
#include <span>

#include "bwtlab/core/cores.hpp"
#include "bwtlab/core/error.hpp"
#include "bwtlab/core/instruction_set.hpp"
#include "bwtlab/io/output_file.hpp"
#include "cli/interrupts.hpp"
#include "harness/records/build_facts.hpp"
#include "support/folders.hpp"
#include "support/words.hpp"

namespace bwtlab::cli {
namespace {

constexpr int kFailed = 1;
constexpr int kWrongUsage = 2;

int complain(std::string_view message, int status) {
  say(fmt::format("bwtlab: {}", message));
  return status;
}

// The user did not name the cache, and so may not know that it can move.
std::string with_cache_hint(const std::filesystem::path& file, const std::string& message) {
  return support::is_in_cache(file)
             ? message + "; this is bwtlab's cache, and BWTLAB_CACHE names another folder for it"
             : message;
}

// glibc reserves 64 MiB of addresses for each thread's heap, which `ulimit -v` counts.
void share_one_heap_if_limited() {
#ifdef M_ARENA_MAX
  rlimit addresses{};
  if (getrlimit(RLIMIT_AS, &addresses) == 0 && addresses.rlim_cur != RLIM_INFINITY)
    mallopt(M_ARENA_MAX, 1);
#endif
}

// CLI11 from version 2.5 reflows a footer, which would break the lines of an example.
class HelpFormatter final : public CLI::Formatter {
 public:
  std::string make_footer(const CLI::App*) const override { return ""; }
  std::string make_help(const CLI::App* app, std::string name,
                        CLI::AppFormatMode mode) const override {
    std::string help = Formatter::make_help(app, std::move(name), mode);
    if (mode == CLI::AppFormatMode::Sub) return help;
    help.erase(help.find_last_not_of(" \n") + 1);
    return help + "\n\n" + app->get_footer() + "\n";
  }
};

// CLI11 gives meanings of its own to some words, and ends a subcommand at `--`. So those words, and
// all after `--`, get a mark in front, which is taken off again when they are values.
constexpr char kMark = '\x01';

std::string unmarked(const std::string& word) {
  return word.substr(word.starts_with(kMark) ? 1 : 0);
}

// In reverse, as CLI11 takes them.
std::vector<std::string> marked_arguments(int argc, char** argv) {
  std::vector<std::string> arguments;
  bool flags_ended = false;
  for (const std::string_view word : std::span(argv, argc).subspan(1)) {
    if (word == "--" && !std::exchange(flags_ended, true)) continue;
    const bool special =
        word == "++" || word == "%%" || word.starts_with('[') || word.starts_with(kMark);
    arguments.push_back(std::string(flags_ended || special ? 1 : 0, kMark).append(word));
  }
  std::reverse(arguments.begin(), arguments.end());
  return arguments;
}

// CLI11 would only say that a subcommand is required.
std::string usage_error(const CLI::App& program, const CLI::ParseError& error) {
  const CLI::App* app = &program;
  std::string path = "bwtlab";
  while (!app->get_subcommands().empty()) {
    app = app->get_subcommands().front();
    path += " " + app->get_name();
  }
  std::vector<std::string> names;
  for (const CLI::App* child : app->get_subcommands({})) {
    if (!child->get_group().empty()) names.push_back(child->get_name());
  }
  const std::vector<std::string> extras = app->remaining();
  std::string message = error.what();
  if (!extras.empty() && extras.front().starts_with("--")) {
    names.clear();
    for (const CLI::Option* option : app->get_options()) {
      for (const std::string& name : option->get_lnames()) names.push_back("--" + name);
    }
    message = support::unknown_name("option", extras.front(), names);
  } else if (!names.empty()) {
    message = extras.empty() ? fmt::format("name a command: {}", fmt::join(names, ", "))
                             : support::unknown_name("command", extras.front(), names);
  }
  std::erase(message, kMark);
  return fmt::format("{}\nSee `{} --help`.", message, path);
}

// The inputs, as the start of a message about a failure that knows no file.
std::string subject_of(const CLI::App& app) {
  const auto positionals =
      app.get_options([](const CLI::Option* one) { return one->get_positional(); });
  if (positionals.empty() || positionals.front()->empty()) return "";
  std::vector<std::filesystem::path> inputs;
  for (const std::string& marked : positionals.front()->results())
    inputs.emplace_back(unmarked(marked));
  return input_names(inputs) + ": ";
}

// NOLINTNEXTLINE(misc-no-recursion): commands nest two deep.
Description description_of(const CLI::App& app) {
  const std::string footer = app.get_footer();
  Description description{app.get_name(), app.get_description(),
                          footer.substr(footer.find("bwtlab"))};
  for (const CLI::Option* option : app.get_options()) {
    Description::Option own{.value_name = option->get_type_name(),
                            .help = option->get_description(),
                            .required = option->get_required(),
                            .many = option->get_expected_max() > 1};
    for (const std::string& name : option->get_snames()) own.names.push_back("-" + name);
    for (const std::string& name : option->get_lnames()) own.names.push_back("--" + name);
    if (option->get_positional()) own.names = {option->get_name()};
    description.options.push_back(own);
  }
  for (const CLI::App* child : app.get_subcommands({})) {
    if (!child->get_group().empty()) description.commands.push_back(description_of(*child));
  }
  return description;
}

}  // namespace

Command Command::subcommand(const std::string& name, const std::string& summary,
                            const std::string& example) {
  CLI::App* child = app_->add_subcommand(name, summary);
  child->footer("Example:\n  " + example)->group("Commands")->require_subcommand(0, 1);
  return Command(*child);
}

Command& Command::hidden() {
  app_->group("");
  return *this;
}

Command& Command::needs_subcommand() {
  app_->require_subcommand(1);
  return *this;
}

Command& Command::option(const std::string& names, const std::string& value_name,
                         const std::string& help, const Take& take, Need need, Count count) {
  const auto take_all = [names, take](const CLI::results_t& values) {
    try {
      for (const std::string& marked : values) {
        const std::string value = unmarked(marked);
        if (value.empty()) throw InvalidArgument("the value is empty");
        take(value);
      }
      return true;
    } catch (const InvalidArgument& error) {
      throw InvalidArgument(
          fmt::format("{}: {}", names.substr(names.rfind(',') + 1), error.what()));
    }
  };
  CLI::Option* option = app_->add_option(names, take_all, help);
  option->type_name(value_name)->required(need == Need::required);
  if (count != Count::one) option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  if (count != Count::one && names.front() != '-') option->expected(1, -1)->allow_extra_args();
  if (count == Count::list) option->delimiter(',');
  return *this;
}

Command& Command::flag(const std::string& names, const std::string& help, bool& value) {
  app_->add_flag(names, value, help);
  return *this;
}

void Command::action(std::function<void()> act) {
  app_->callback([app = app_, act = std::move(act)] {
    const std::string subject = subject_of(*app);
    report_interrupts(subject);
    try {
      act();
    } catch (const std::bad_alloc&) {
      const bool cappable = app->get_option_no_throw("--memory") != nullptr;
      throw Error(subject + "out of memory" + (cappable ? "; --memory can trade time for it" : ""));
    }
  });
}

std::size_t Command::position_of(const std::string& flag) const {
  const std::vector<CLI::Option*>& given = app_->parse_order();
  return std::find(given.begin(), given.end(), app_->get_option_no_throw(flag)) - given.begin();
}

Description Command::describe() const { return description_of(*app_); }

int run_program(int argc, char** argv, const std::function<void(Command&)>& add_subcommands) {
  // A closed pipe or a file size limit then fails the write, so that outputs are tidied up.
  const bool closed_pipes_are_errors = std::signal(SIGPIPE, SIG_IGN) == SIG_IGN;
  std::signal(SIGXFSZ, SIG_IGN);
  undo_openmp_binding();
  share_one_heap_if_limited();
  CLI::App app(
      "Builds the BWT, the LCP array and indexes in little memory, and races the ways to do it.",
      "bwtlab");
  app.formatter(std::make_shared<HelpFormatter>());
  app.set_version_flag("--version", fmt::format("bwtlab {}", harness::kBuildFacts.version));
  app.footer(
      "Example:\n  bwtlab bwt reads.fastq.gz -o reads.bwt && bwtlab lcp reads.bwt -o reads.lcp");
  try {
    active_instruction_set();
    Command program(app);
    add_subcommands(program.needs_subcommand());
    app.parse(marked_arguments(argc, argv));
    return 0;
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    return complain(usage_error(app, error), kWrongUsage);
  } catch (const InvalidArgument& error) {
    return complain(error.what(), kWrongUsage);
  } catch (const AlreadyReported& reported) {
    return reported.status;
  } catch (const BrokenPipe& error) {
    // As other filters end when `head` has had enough.
    if (!closed_pipes_are_errors) {
      std::signal(SIGPIPE, SIG_DFL);
      std::raise(SIGPIPE);
    }
    return complain(error.what(), kFailed);
  } catch (const std::filesystem::filesystem_error& error) {
    return complain(
        with_cache_hint(error.path1(), fmt::format("{}: cannot use it: {}", error.path1().native(),
                                                   error.code().message())),
        kFailed);
  } catch (const SystemError& error) {
    return complain(with_cache_hint(error.name, error.what()), kFailed);
  } catch (const std::exception& error) {
    return complain(error.what(), kFailed);
  }
}

void say(const std::string& line) { std::fputs((line + "\n").c_str(), stderr); }

void warn(const std::string& warning) { say("bwtlab: warning: " + warning); }

void print(const std::string& text) { write_file("-", text); }

}  // namespace bwtlab::cli
