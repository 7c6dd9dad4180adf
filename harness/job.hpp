// One entry at work, from input files to output files. Commands with an --algo of the registry,
// benchmark workers and tests all run entries this way, so what is measured is what users get.
#pragma once

#include <bit>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "bwtlab/bwtlab.hpp"
#include "harness/registry.hpp"
#include "harness/run/outputs.hpp"
#include "support/folders.hpp"

namespace bwtlab::harness {

struct JobSpec {
  std::vector<std::filesystem::path> inputs;
  std::optional<InputFormat> format;
  std::optional<std::uint8_t> terminator;
  std::map<Role, std::filesystem::path> outputs;
  /// What follows each string when a collection is written.
  std::uint8_t separator = '\n';
  /// 0 means the library's default, or under a `memory` as many of those as fit.
  unsigned threads = 0;
  /// Where temporary files go; empty for the cache.
  std::filesystem::path scratch_parent;
  /// Takes a warning for the user. Without it, none is worked out.
  std::function<void(const std::string&)> warn;
  /// Whether the entry may leave the job to its `faster`.
  bool may_hand_over = false;
  /// The order in which outputs that are pipes are read. Those left out come last.
  std::vector<Role> output_order;
  /// The parameters that are not left to their defaults.
  Settings settings;
  /// For a task that takes a BWT too: whether the input is one.
  bool input_is_bwt = false;
  /// Of the strings that are read. Of a BWT that is indexed, it says what that holds already.
  std::optional<Strands> strands;
  /// Whether the strings are DNA. By default their file or their symbols tell.
  std::optional<bool> is_dna;
  /// As Cap::guard.
  std::function<void(const std::string&)> guard;
  /// Whether the `memory` parameter is the system's limit, which a roomy job need not plan for.
  bool cap_is_implied = false;
};

/// What a benchmark knows of a job, and a command does not.
struct BenchFacts {
  /// Above 1, the input is a trusted BWT of integers of that many bytes, with 0 as its terminator.
  unsigned symbol_bytes = 1;
  bool is_checked_afterwards = false;
  /// Known unless the check is by samples. For other people's code, which may overflow or fail on
  /// long values.
  std::optional<std::uint64_t> longest_lcp;
  /// For an entry that takes them: the rows of the positions 0, row_spacing(n), twice that and so
  /// on, before the last. Empty for a collection.
  std::vector<std::uint64_t> sampled_rows;

  static std::uint64_t row_spacing(std::uint64_t n) { return std::bit_ceil(n / 256 + 2); }
};

/// An entry's own numbers, in the order in which it reported them.
using Metrics = std::vector<std::pair<std::string, double>>;

struct JobSummary {
  Composition composition;
  /// Of each input, if the task reads strings.
  std::vector<InputFormat> formats;
  std::uint64_t empty_strings = 0;
  /// The size of the temporary files that were left when the entry had finished.
  std::uint64_t scratch_bytes = 0;
  /// The memory that the finished index or tree takes, if the entry built one.
  std::optional<std::uint64_t> index_bytes;
  /// The one that did the work.
  const Entry* entry = nullptr;
  Metrics metrics;
};

/// What an entry's `run` is given. Its input is open, and its outputs appear only if it returns.
class Job {
 public:
  /// The inputs, whichever the task has.
  const Text& text() const { return text_.value(); }
  const Bwt& bwt() const { return bwts_.at(0); }
  /// To merge, all of them, verified.
  const std::vector<Bwt>& bwts() const { return bwts_; }
  /// Null unless bench().symbol_bytes is above 1.
  const ByteSource* integers(std::size_t input = 0) const {
    return input < integers_.size() ? integers_[input].get() : nullptr;
  }
  /// To merge, that of the union.
  const Composition& composition() const { return summary_.composition; }
  /// For an entry that streams: the method that the strings went to.
  Method method_taken() const { return method_taken_; }
  const Entry& entry() const { return entry_; }
  /// Leaves the work to another entry of the task, which the closing line then names.
  void hand_over(const Entry& other);
  const JobSpec& spec() const { return spec_; }
  const Options& options() const { return options_; }
  const BenchFacts& bench() const { return bench_; }
  /// For the library's verbs: the threads, what a `memory` parameter leaves, and the parameters
  /// that have the names of Config's fields.
  Config config() const;
  /// How far to trust a BWT from code that is not ours. The harness checks it afterwards; for
  /// anyone else it is proved before a sidecar vouches for it.
  Trust outside_trust() const {
    return bench_.is_checked_afterwards ? Trust::verified : Trust::unverified;
  }
  /// The outputs that are wanted.
  std::vector<Role> roles() const { return find_task(entry_.task).wanted_outputs(settings_); }
  bool wants(Role output) const;
  MergeSettings merge_settings() const { return {wants(Role::lcp), composition().terminator}; }

  /// All parameters of the entry and its task.
  const Settings& settings() const { return settings_; }
  double number(const std::string& parameter) const { return settings_.at(parameter).number(); }
  std::uint64_t count(const std::string& parameter) const {
    return settings_.at(parameter).count();
  }
  std::string word(const std::string& parameter) const { return settings_.at(parameter).text(); }

  /// For an entry that lets go of its one input early. text() and bwt() are gone afterwards.
  std::variant<Text, Bwt> release_input();
  /// For a task that writes an index: the sample, and the records' Nature and names, which are
  /// moved out.
  IndexSettings release_index_settings();

  /// As a run-length file, if the parameter `run_length` is set.
  void write(const Bwt& bwt);
  /// The bytes of the BWT, with the terminator of composition().
  void write_bwt(std::string_view bytes);
  void write(const BwtAndLcp& both);
  void write(const Merged& merged);
  void write(const Text& text);
  /// Each row in 8 bytes, and then its value in options().bytes.
  void write(Role role, std::span<const RunValue> values);
  void write(Role role, const IntArray& array);
  void write(Role role, std::span<const std::uint8_t> bytes);
  /// Of the answers to the task's queries.
  void write_checksum(Role role, std::uint64_t checksum);
  void report_index_bytes(std::uint64_t bytes) { summary_.index_bytes = bytes; }
  /// A number of the entry's own, such as its passes. It is kept in `metrics`, and drawn. One that
  /// is not finite stands for one that could not be had.
  void report(const std::string& metric, double value);
  /// For an entry that writes as it goes, or to an output that its task has named.
  ByteSink& sink(Role role);
  ByteSink& sink(std::string_view output) { return sink(role_named(output)); }
  /// Where another program can write that output itself, unless it is a stream.
  std::optional<std::filesystem::path> path_for_program(Role role);
  /// An empty folder for temporary files, which count towards peak_disk_bytes.
  const std::filesystem::path& scratch();

 private:
  friend JobSummary run_job(const Entry& entry, const JobSpec& spec, Observer* observer,
                            const BenchFacts& bench);

  Job(const Entry& entry, JobSpec spec, const BenchFacts& bench, Observer* observer);
  void read_inputs(const Task& task);
  void read_strings(const Task& task, const std::vector<std::filesystem::path>& paths);
  void read_parts();
  void prepare_for_index();
  void run();

  const Entry& entry_;
  JobSpec spec_;
  BenchFacts bench_;
  Settings settings_;
  Options options_;
  std::optional<Text> text_;
  RecordNames names_;
  std::uint64_t bytes_not_held_ = 0;
  Method method_taken_ = Method::plain;
  std::vector<Bwt> bwts_;
  std::vector<std::shared_ptr<const ByteSource>> integers_;
  JobSummary summary_;
  std::optional<support::ScratchFolder> scratch_;
  std::optional<Outputs> outputs_;
};

/// Whether the two paths lead to one file, which need not exist.
bool same_file(const std::filesystem::path& left, const std::filesystem::path& right);

/// Throws InvalidArgument if an output would replace an input or another output.
void require_distinct_files(const Task& task, const JobSpec& spec);

/// Runs `work`, and puts the names of the files in front of an error that they are the cause of.
void naming(const std::vector<std::filesystem::path>& inputs, const std::function<void()>& work);

/// Throws the library's errors, with the input's name in front where the input is the cause.
JobSummary run_job(const Entry& entry, const JobSpec& spec, Observer* observer = nullptr,
                   const BenchFacts& bench = {});

}  // namespace bwtlab::harness
