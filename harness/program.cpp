#include "harness/program.hpp"

#include <fmt/format.h>

#include "baselines/conversions.hpp"
#include "bwtlab/core/detail/alphabet.hpp"
#include "bwtlab/core/detail/parallel.hpp"
#include "harness/program_files.hpp"
#include "support/process.hpp"
#include "support/words.hpp"

namespace bwtlab::harness {

namespace {

namespace fs = std::filesystem;

void require_accepted(const Program& program, const Job& job) {
  const Program::Accepts& accepts = program.accepts;
  const Composition& whole = job.composition();
  const auto refuse_if = [&](bool unfit, const std::string& why) {
    if (unfit) throw Unsupported(program.name + " " + why);
  };
  if (!accepts.symbols.empty())
    detail::require_symbols(whole, accepts.symbols, program.name, accepts.symbols_in_words);
  std::vector<std::uint8_t> reserved;
  if (program.outputs.contains(Role::bwt)) reserved = program.outputs.at(Role::bwt).terminators;
  if (program.input.terminator) reserved.push_back(*program.input.terminator);
  for (const std::uint8_t byte : reserved)
    refuse_if(whole.counts[byte] > 0,
              "takes " + detail::describe_byte(byte) + " for the end of a string");
  refuse_if(!accepts.collections && whole.strings > 1, "takes one text, not a collection");
  refuse_if(whole.size() - whole.strings < accepts.least_symbols,
            "is not meant for so few symbols");
  refuse_if(accepts.most_inputs > 0 && job.bwts().size() > accepts.most_inputs,
            fmt::format("takes at most {} BWTs", accepts.most_inputs));
  const bool takes_empty = accepts.empty_strings || (!accepts.empty_strings_if.empty() &&
                                                     job.number(accepts.empty_strings_if) != 0);
  refuse_if(!takes_empty && baselines::has_empty_string(job.text()), "mishandles empty strings");
  refuse_if(job.entry().task == "sa" && job.count("inverse") == 1 && !program.mentions("inverse"),
            "gives no inverse");
  for (const Role role : job.roles())
    refuse_if(!program.outputs.contains(role), fmt::format("gives no {}", to_string(role)));
}

// Programs wrap values that do not fit. So unless the largest is known, the width holds any.
unsigned choose_width(const Program& program, const Job& job) {
  const Role role = program.outputs.contains(Role::sa) ? Role::sa : Role::lcp;
  if (!program.outputs.contains(role)) return 0;
  const Program::Output& output = program.outputs.at(role);
  const std::uint64_t n = job.composition().size();
  const std::optional<std::uint64_t> known = role == Role::sa ? n - 1 : job.spec().longest_lcp;
  const std::vector<Role> roles = job.roles();
  unsigned wanted = 1;
  if (std::find(roles.begin(), roles.end(), role) != roles.end()) {
    wanted = detail::resolve_width(job.options().bytes, n);
    if (known) detail::require_fit(role == Role::sa ? "suffix array" : "LCP", *known, wanted);
  }
  const unsigned safe = detail::width_for(known.value_or(n - 1) + output.spare_values);
  const auto found = std::lower_bound(output.widths.begin(), output.widths.end(),
                                      std::max(safe, std::min(wanted, output.widths.back())));
  if (found != output.widths.end()) return *found;
  throw Unsupported(fmt::format("{}'s values have at most {} bytes, and these may need {}",
                                program.name, output.widths.back(), safe));
}

std::vector<std::string> arguments_of(const Program& program, const Job& job,
                                      const std::vector<std::string>& inputs,
                                      const std::map<std::string, std::string>& values) {
  std::vector<std::string> arguments;
  for (const auto& [words, parameter, wanted] : program.command) {
    if (!parameter.empty() && (job.number(parameter) != 0) != wanted) continue;
    for (const std::string& word : words) {
      if (word == "{inputs}") {
        arguments.insert(arguments.end(), inputs.begin(), inputs.end());
      } else {
        arguments.push_back(fill_in(word, values));
      }
    }
  }
  arguments.front() = program.executable().value();
  return arguments;
}

}  // namespace

std::optional<fs::path> Program::executable() const {
  const std::string word = fill_in(command.front().words.front(), {{"here", folder}});
  auto found =
      support::find_program(word.find('/') == std::string::npos ? word : (folder / word).native());
  return found && follows_links ? fs::canonical(*found) : found;
}

bool Program::mentions(const std::string& placeholder) const {
  const auto holds_it = [&](const std::string& word) {
    return word.find('{' + placeholder + '}') != std::string::npos;
  };
  return std::any_of(command.begin(), command.end(), [&](const Words& own) {
    return own.parameter == placeholder ||
           std::any_of(own.words.begin(), own.words.end(), holds_it);
  });
}

std::string fill_in(const std::string& word, const std::map<std::string, std::string>& values) {
  std::string filled;
  for (std::size_t at = 0; at < word.size(); ++at) {
    const bool doubled = (word[at] == '{' || word[at] == '}') && word[at + 1] == word[at];
    if (doubled || word[at] != '{') {
      filled += word[doubled ? at++ : at];
      continue;
    }
    const std::size_t end = std::min(word.size(), word.find('}', at));
    const std::string name = word.substr(at + 1, end - at - 1);
    if (end == word.size() || !values.contains(name)) {
      std::vector<std::string> names;
      names.reserve(values.size());
      for (const auto& value : values) names.push_back(value.first);
      throw InvalidArgument(support::unknown_name("placeholder", name, names));
    }
    filled += values.at(name);
    at = end;
  }
  return filled;
}

void run_program(const Program& program, Job& job) {
  require_accepted(program, job);
  const unsigned width = choose_width(program, job);
  job.options().begin_phase("convert");
  const std::vector<std::string> inputs = stage_inputs(program.input, job);
  const std::uint64_t n = job.composition().size();
  std::map<std::string, std::string> values;
  for (const Parameter& parameter : job.entry().all_parameters())
    values[parameter.name] = fmt::format("{}", job.number(parameter.name));
  values["bytes"] = std::to_string(width);
  values.insert({{"input", inputs.front()},
                 {"here", program.folder},
                 {"n", std::to_string(n)},
                 {"threads", std::to_string(detail::resolve_threads(job.options().threads))}});
  if (inputs.size() > 1) values["input2"] = inputs[1];

  const fs::path scratch = job.scratch();
  support::Command command{.arguments = arguments_of(program, job, inputs, values),
                           .folder = scratch,
                           .log = scratch / "log",
                           .input = program.input.on_standard_input ? scratch / inputs.front() : "",
                           .environment = {"TMPDIR=" + scratch.native()}};
  std::map<Role, fs::path> files;
  for (const Role role : job.roles()) {
    const Program::Output& output = program.outputs.at(role);
    files[role] = scratch / (output.file == "-" ? "standard-output" : fill_in(output.file, values));
    if (output.file == "-") command.output = files[role];
    if (output.direct && width == detail::resolve_width(job.options().bytes, n) &&
        !job.output(role).is_stream())
      fs::create_symlink(job.output(role).path_for_others(), files[role]);
  }
  job.options().begin_phase("program");
  support::run_or_throw(command);

  for (const auto& [role, file] : files) {
    job.options().begin_phase("convert");
    // Many programs exit with 0 after an error.
    if (!fs::exists(file) || (fs::is_symlink(file) && fs::file_size(file) == 0)) {
      const std::string said = support::last_line(command.log);
      throw Error(fmt::format("{} left no {}{}", program.name, file.filename().native(),
                              said.empty() ? "" : ": " + said));
    }
    adopt_output(role, program.outputs.at(role), file, width, job);
  }
}

}  // namespace bwtlab::harness
