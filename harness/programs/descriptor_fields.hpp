// The two kinds of descriptor. Their readers throw FileError with the key of a mistake.
#pragma once

#include "harness/records/field.hpp"
#include "harness/registry.hpp"

namespace bwtlab::harness {

inline constexpr std::uint64_t kDescriptorVersion = 1;

/// `folder` is the descriptor's.
Entry read_program(const Field& root, const Task& task, const std::filesystem::path& folder);
Task read_task(const Field& root, const std::filesystem::path& folder);

/// Of the files under the key `files`, which the commands need but do not name.
std::string digests_of_files(const Field& root, const std::filesystem::path& folder);

void require_plain_name(const Field& field, const std::string& name);

/// Those under the key `parameters`, if it is there. None may have the name of one of `taken`.
std::vector<Parameter> read_parameters(const Field& root, const std::vector<Parameter>& taken);

}  // namespace bwtlab::harness
