// FASTA, FASTQ, lines, texts and patterns, packed and encoded in any way.
#include "bwtlab/io/files.hpp"
#include "bwtlab/io/pattern_file.hpp"
#include "core/byte_counter.hpp"
#include "tests/fuzz/fuzzing.hpp"

void bwtlab::fuzz::try_input(std::string_view input) {
  const unsigned choice = take_choice(input, 5);
  const auto format = choice < 4 ? std::optional(static_cast<InputFormat>(choice)) : std::nullopt;
  const MemoryFile file(input);
  // A few packed bytes can stand for gigabytes, which would only slow the search.
  Stream unpacked = decompress(Stream(std::make_shared<InputFile>(file.path())));
  for (int buffers = 0; !unpacked.peek().empty(); unpacked.skip(unpacked.peek().size())) {
    if (++buffers > 4) return;
  }
  const ReadRecords read = read_records({file.path()}, format);
  const Composition& composition = read.text.composition();
  ByteCounts counts = detail::count_bytes(read.text.source());
  counts[composition.terminator] -= composition.strings;
  require(counts == composition.counts);
  require(read.names.size() == (read.upper_case ? composition.strings : 0));
  require(composition.nature.has_value());
  if (format == InputFormat::text) require(read.text.str().starts_with(input));
  PatternFile patterns(file.path());
  for (const std::string_view pattern : patterns.next(composition))
    require(!pattern.empty() && pattern.find_first_of("\r\n") == std::string_view::npos);
}
