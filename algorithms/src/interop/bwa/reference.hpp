// A reference as bwa reads it, and its files .pac, .ann and .amb. docs/formats.md describes them.
#pragma once

#include <deque>
#include <filesystem>
#include <string>
#include <vector>

#include "bwtlab/core/buffer.hpp"
#include "bwtlab/io/files.hpp"

namespace bwtlab::detail {

class BwaReference {
 public:
  /// Throws FileError for a file that is no FASTA, for two records of one name, and if there is no
  /// base. Throws Unsupported once the reference takes more than `most_bytes`.
  BwaReference(const std::vector<std::filesystem::path>& paths, std::uint64_t most_bytes);

  void write_pac(ByteSink& file) const;
  void write_ann(ByteSink& file) const;
  void write_amb(ByteSink& file) const;

  /// All bases, and then the reverse complement of the whole. Moves the bases out of this object.
  Text release_text();

 private:
  struct Record {
    std::uint64_t start;
    std::uint64_t gaps = 0;
  };
  /// A run of one symbol that is no base.
  struct Gap {
    std::uint64_t start;
    std::uint64_t length;
    char symbol;
  };

  void read(const std::filesystem::path& path, std::uint64_t most_bytes);
  void require_distinct_names(const std::string& files) const;
  void add_header(std::string_view line);
  /// Returns the rest, from the first byte that is neither a letter nor a gap.
  std::string_view add_symbols(std::string_view symbols);
  unsigned fill_gap(char symbol);

  RecordNames names_;
  RecordNames comments_;
  std::deque<Record> records_;
  std::deque<Gap> gaps_;
  // Four to a byte, the first in the high bits.
  Buffer<std::uint8_t> packed_;
  std::uint64_t bases_ = 0;
  std::uint64_t random_;
};

}  // namespace bwtlab::detail
