// Benchmark inputs: a dataset or a prefix of one, with its BWT and the digests of the right
// outputs. Each is prepared once and kept in the cache under the digest of its strings.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "datasets/store.hpp"
#include "harness/experiment.hpp"
#include "harness/reference.hpp"

namespace bwtlab::harness {

struct Counts {
  std::uint64_t n;
  std::uint64_t strings;
  /// With the terminator.
  std::uint64_t sigma;
};

struct Input {
  datasets::DataFile strings;
  std::filesystem::path bwt;
  Counts counts;
  Answers answers;
  /// From add_halves.
  std::vector<std::filesystem::path> halves;
};

/// datasets::get, which also takes a file that `bwtlab bwt` can read.
datasets::DataFile get_dataset(const std::string& name, const datasets::Notify& notify);

/// The first `prefix` symbols, terminators included; all of them if it is 0 or too large. With
/// Check::sampled, the BWT is proved by a round trip, and its digest may be the only answer.
Input prepare_input(const std::string& name, const datasets::DataFile& whole, std::uint64_t prefix,
                    Check check, const datasets::Notify& notify);

/// Adds the answers that the catalogue lacks, which only some tasks need.
void add_suffix_answers(Input& input);

/// Adds the BWTs of the first strings / 2 strings and of the others, unless there is only one.
void add_halves(Input& input);

}  // namespace bwtlab::harness
