#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "bwtlab/core/error.hpp"
#include "harness/tasks.hpp"

namespace bwtlab::harness {

class Job;

/// An outside program, as its descriptor has it. docs/own-algorithm.md explains the fields.
struct Program {
  /// Words of the command. They are left out unless the parameter is, or is not, 0.
  struct Words {
    std::vector<std::string> words;
    std::string parameter;
    bool wanted = true;
  };

  struct Accepts {
    /// Empty for any.
    std::string symbols;
    std::string symbols_in_words;
    bool collections = true;
    bool empty_strings = true;
    /// A parameter with which it takes them after all.
    std::string empty_strings_if;
    std::uint64_t least_symbols = 0;
    std::uint64_t most_inputs = 0;
  };

  struct Input {
    std::string format;
    std::optional<std::uint8_t> terminator;
    bool on_standard_input = false;
    bool direct = false;
  };

  struct Output {
    std::string file;
    std::string format;
    std::vector<std::uint8_t> terminators;
    std::vector<unsigned> widths;
    std::uint64_t skipped = 0;
    std::uint64_t spare_values = 0;
    bool direct = false;
  };

  std::string name;
  /// That of the descriptor.
  std::filesystem::path folder;
  std::vector<Words> command;
  bool follows_links = false;
  Accepts accepts;
  Input input;
  std::map<Role, Output> outputs;

  /// Empty if it is not installed.
  std::optional<std::filesystem::path> executable() const;
  /// Whether the command depends on that placeholder or parameter.
  bool mentions(const std::string& placeholder) const;
};

/// Puts `values` in place of each {NAME}; {{ and }} are braces. Throws InvalidArgument for another
/// name.
std::string fill_in(const std::string& word, const std::map<std::string, std::string>& values);

/// An output that cannot be right, whatever its values.
class WrongOutput : public Error {
 public:
  using Error::Error;
};

/// Converts the job's input, runs the program in the job's scratch folder, and converts its
/// outputs.
void run_program(const Program& program, Job& job);

}  // namespace bwtlab::harness
