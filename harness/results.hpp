// results.json; experiments/schema/results.schema.json describes it.
#pragma once

#include <filesystem>

#include "harness/plan.hpp"

namespace bwtlab::harness {

class ResultsFile {
 public:
  static constexpr int kVersion = 1;

  /// Creates the folder. An older file there stays until the first run is added.
  ResultsFile(const std::filesystem::path& folder, const Experiment& experiment);

  const std::filesystem::path& path() const { return path_; }

  /// Makes a whole record of the fields that run_trial gave, and saves the file.
  void add(const Heat& heat, const Contender& contender, const Input& input,
           std::uint64_t repetition, const Json& measured);

 private:
  std::filesystem::path path_;
  Json build_;
  Json results_;
};

}  // namespace bwtlab::harness
