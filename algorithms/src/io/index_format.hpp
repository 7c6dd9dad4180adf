// The index files, which docs/formats.md describes. Version 1 and an index of runs hold only what
// cannot be derived quickly. Later versions hold the arrays as they lie in memory.
#pragma once

#include <cstdint>

#include "core/packed_array.hpp"
#include "index/run_index.hpp"
#include "io/summed_file.hpp"

namespace bwtlab::detail {

struct IndexHeader {
  std::uint64_t is_collection;
  std::uint64_t terminator;
  std::uint64_t strings;
  std::uint64_t sample;
  NatureFlags flags;
  std::uint64_t names;
  std::uint64_t name_bytes;
  std::uint64_t topology_bits;
  ByteCounts counts;

  static IndexHeader of(const IndexCore& index, std::uint64_t topology_bits);
  /// Throws InvalidInput unless the header is_sound and its records fit in the rest of the file.
  static IndexHeader read(SummedInput& in);
  /// If true, no size that is computed from the header can overflow.
  bool is_sound() const;

  /// Without the names.
  IndexSettings settings() const {
    return {.sample = sample, .fold_case = flags.fold_case(), .strands = flags.strands()};
  }

  Composition composition() const {
    return {is_collection != 0 ? Kind::collection : Kind::text,
            static_cast<std::uint8_t>(terminator), strings, counts, flags.nature()};
  }
  unsigned symbol_width() const { return PackedArray::width_for(composition().symbols()); }

  /// The size of the samples and the names.
  std::uint64_t record_bytes() const;
  /// The size of all that follows the header, in version 1 of an index that is not of runs.
  std::uint64_t plain_bytes() const {
    const std::uint64_t n = composition().size();
    return section_bytes(n * symbol_width()) + record_bytes() +
           section_bytes(topology_bits > 0 ? 2 * n : 0) + section_bytes(topology_bits);
  }
};

/// Converts between names and their end offsets in the concatenated names.
PackedArray ends_of(const RecordNames& names);
RecordNames names_from(const PackedArray& ends, std::string_view joined);

/// The samples and the names.
void write_records(const IndexCore& index, SummedOutput& out);
std::pair<Samples, IndexSettings> read_records(const IndexHeader& header, SummedInput& in);

void write_run_index(const RunIndex& index, ByteSink& file);
FmIndex read_run_index(SummedInput in);

}  // namespace bwtlab::detail
