// What to race. experiments/schema/experiment.schema.json describes the file.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "bwtlab/io/files.hpp"
#include "harness/measure/cache_misses.hpp"
#include "harness/records/contender.hpp"

namespace bwtlab::harness {

inline constexpr std::uint64_t kMostThreads = 1024;
inline constexpr std::uint64_t kMostRepetitions = 1000;

/// Every combination of these is a case.
struct Race {
  std::string task;
  /// Empty for all of the task's.
  std::vector<Contender> algorithms;
  std::vector<std::string> datasets;
  /// 0 is the whole dataset.
  std::vector<std::uint64_t> prefixes = {0};
  /// An entry that has no threads runs once, on one.
  std::vector<std::uint64_t> threads = {1};
  /// Each goes to the algorithms that have it.
  std::map<std::string, std::vector<Setting>> params;
  /// Simulating misses is slow, so a race may do without.
  bool simulate = true;
  std::optional<InstructionSet> instruction_set_limit;
  /// Whether its answers are taken on trust.
  bool unchecked = false;
  /// If not, our entries get their BWTs without sidecars, and must prove them.
  bool sidecar = true;
  /// Exactly so many runs of each case, whatever the experiment asks.
  std::optional<std::uint64_t> repetitions;
  /// Enough for its cases, where the experiment asks for a finer one.
  double precision = 0;
};

struct Experiment {
  static constexpr std::uint64_t kVersion = 1;

  std::string name;
  std::string description;
  /// Of each case, or with a precision the least. By default short cases get more than long ones.
  std::optional<std::uint64_t> repetitions;
  /// If set, a comparison is repeated until its interval is within this share of its ratio, or
  /// until the runs of one of its cases have taken `time_budget` seconds.
  std::optional<double> precision;
  double time_budget = 300;
  double timeout_seconds = 3600;
  /// In resident bytes, for one run.
  std::optional<std::uint64_t> memory_limit;
  MissMode cache_misses = MissMode::automatic;
  /// How many symbols cachegrind is given.
  std::uint64_t simulated_prefix = 1'000'000;
  Check check = Check::full;
  std::vector<Race> races;
  /// The entry or variant that speed-ups are against, or "".
  std::string baseline;
  /// Of the datasets that are files. By default each one's is guessed.
  std::optional<InputFormat> format;
  /// The generated data to use for a dataset that cannot be downloaded.
  std::map<std::string, std::string> offline;
  /// The keys `style`, `figures` and `tables` as a JSON object, or "". Only plots/ reads them.
  std::string figures;
  /// In one that `bench` left: the digest that each dataset had, by its label.
  std::map<std::string, std::string> input_digests;
  /// The entries and tasks that its file names, and that this command lacks.
  std::set<std::string> missing;

  Limits limits() const { return {timeout_seconds, memory_limit}; }
};

/// The experiments that come with bwtlab.
std::vector<std::string> experiment_names();

/// What --task and --algo select. Empty means all.
struct Selection {
  std::string task;
  std::vector<std::string> entries;
};

/// One of those, or a file, whose programs join the registry. Throws FileError with the key of a
/// mistake and the nearest valid name. What is not selected need not exist.
Experiment load_experiment(const std::string& name_or_path, const Selection& selection = {});

/// A paragraph that names what is `missing`, or "".
std::string describe_missing(const Experiment& experiment);

/// As a file in `folder`, from which all its paths lead. It lists `descriptors`.
Json json_of_experiment(const Experiment& experiment, const std::filesystem::path& folder,
                        const std::vector<std::string>& descriptors);

/// Throws InvalidArgument unless it lies between 0 and 1.
double checked_precision(double precision);

/// A size such as 2G. Throws InvalidArgument.
std::uint64_t parse_memory_limit(std::string_view text);

}  // namespace bwtlab::harness
