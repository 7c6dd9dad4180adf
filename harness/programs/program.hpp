#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>
#include "harness/job.hpp"
#include "harness/programs/command_line.hpp"
#include "harness/programs/metrics.hpp"

namespace bwtlab::harness {

/// An outside program, as its descriptor has it. program.schema.json explains the fields.
struct Program {
  struct Accepts {
    /// Empty for any.
    std::string symbols;
    std::string symbols_in_words;
    bool collections = true;
    bool empty_strings = true;
    /// False if it would report those for `mem`, as it searches both strands as one text.
    bool matches_across_strands = true;
    /// A parameter with which it takes empty strings after all.
    std::string empty_strings_if;
    std::uint64_t least_symbols = 0;
    /// For these, 0 is no limit.
    std::uint64_t most_symbols = 0;
    std::uint64_t longest_string = 0;
    std::uint64_t most_inputs = 0;
    /// The only values that it takes of some of the task's parameters.
    std::map<std::string, std::vector<Setting>> parameters;
  };

  struct Input {
    std::string format;
    std::optional<std::uint8_t> terminator;
    bool on_standard_input = false;
    bool direct = false;
    /// These two are for a suffix array.
    unsigned width = 0;
    bool has_empty_suffix = true;

    bool holds_bwt() const { return format == "bwt" || format == "fmd"; }
    bool holds_tokens() const { return format == "u16" || format == "u32" || format == "tokens"; }
  };

  struct Output {
    std::string file;
    std::string format;
    std::vector<std::uint8_t> terminators;
    std::vector<unsigned> widths;
    std::uint64_t skipped = 0;
    std::uint64_t spare_values = 0;
    bool direct = false;
    /// False if an array of one text lacks the row of the terminator.
    bool has_empty_suffix = true;
  };

  /// How it says, having started, that it does not take an input.
  struct Refusal {
    std::string file;
    std::vector<std::string> says;
    std::string reason;
  };

  std::string name;
  CommandLine command;
  /// Runs before it, as a phase of its own, such as to build an index.
  std::optional<CommandLine> prepare;
  Accepts accepts;
  /// For each of the task's kinds of input.
  std::map<Role, Input> inputs;
  /// The format of the file {patterns}; empty unless the task is to search.
  std::string pattern_format;
  /// That of the file {rows}; empty unless the task is `rank`.
  std::string row_format;
  std::map<Role, Output> outputs;
  std::vector<ProgramMetric> metrics;
  /// The files whose sizes make that of its index.
  std::vector<std::string> index_files;
  /// These two are what it says itself.
  std::optional<ProgramMetric> index_bytes;
  std::optional<ProgramMetric> query_seconds;
  /// Two symbols that it sorts the other way round, or "".
  std::string exchanged;
  std::optional<Refusal> refusal;
  /// NAME=VALUE, with placeholders.
  std::vector<std::string> environment;

  bool takes_tokens() const { return inputs.begin()->second.holds_tokens(); }
  bool mentions(const std::string& placeholder) const {
    const auto has_it = [&](const std::string& variable) {
      return variable.find("{" + placeholder + "}") != std::string::npos;
    };
    return command.mentions(placeholder) || (prepare && prepare->mentions(placeholder)) ||
           std::ranges::any_of(environment, has_it);
  }
};

/// "input", "input2" and so on.
std::string input_placeholder(std::size_t index);

/// Converts the job's input, runs the program in the job's scratch folder, and converts its
/// outputs.
void run_program(const Program& program, Job& job);

}  // namespace bwtlab::harness
