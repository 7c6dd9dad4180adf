// Benchmark inputs: a dataset or a prefix of one, with its BWT and the digests of the right
// outputs. Each is prepared once and kept in the cache under the digest of its strings.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "datasets/store.hpp"
#include "harness/reference.hpp"

namespace bwtlab::harness {

struct Input {
  datasets::DataFile strings;
  std::filesystem::path bwt;
  Composition composition;
  Answers answers;
};

/// Whether `name` is a user's file rather than a dataset of the catalogue or a generator.
bool is_own_file(const std::string& name);

/// Throws InvalidArgument unless `name` is a dataset, a generator or a file.
void require_dataset(const std::string& name);

/// What results call it: a file loses its folders.
std::string dataset_label(const std::string& name);

/// datasets::get, which also takes a file that `bwtlab bwt` can read.
datasets::DataFile get_dataset(const std::string& name, const datasets::Notify& notify);

/// The first `prefix` symbols, terminators included; all of them if it is 0 or too large.
Input prepare_input(const std::string& name, const datasets::DataFile& whole, std::uint64_t prefix,
                    const datasets::Notify& notify);

/// Adds the digests of the suffix array and its inverse, which only some tasks need.
void add_suffix_answers(Input& input);

}  // namespace bwtlab::harness
