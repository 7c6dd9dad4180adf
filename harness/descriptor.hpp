// Outside programs as entries; experiments/schema/program.schema.json describes their files.
#pragma once

#include <filesystem>

#include "harness/json.hpp"
#include "harness/program.hpp"
#include "harness/registry.hpp"

namespace bwtlab::harness {

/// The entry that a descriptor describes. Throws FileError, naming `path`, with the key of a
/// mistake.
Entry entry_of_descriptor(const Json& descriptor, const std::filesystem::path& path);

/// Adds that of a file to the registry, unless it was added before.
const Entry& add_program(const std::filesystem::path& path);

/// Adds the files that BWTLAB_PROGRAMS lists, with colons between.
void add_programs_of_environment();

}  // namespace bwtlab::harness
