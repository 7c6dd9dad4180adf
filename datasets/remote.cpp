#include "datasets/remote.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "bwtlab/io/line_reader.hpp"
#include "datasets/download.hpp"
#include "datasets/strands.hpp"
#include "support/words.hpp"

namespace bwtlab::datasets {
namespace {

constexpr std::string_view kGenomes = "The 1000 Genomes Project, phase 3";
constexpr std::string_view kPizza =
    "The Pizza&Chili corpus, by Paolo Ferragina and Gonzalo Navarro";
constexpr std::string_view kNa12891 =
    "ftp://ftp.1000genomes.ebi.ac.uk/vol1/ftp/phase3/data/NA12891/sequence_read/"
    "SRR622458_1.filt.fastq.gz";
constexpr std::string_view kNa12878 =
    "ftp://ftp.1000genomes.ebi.ac.uk/vol1/ftp/phase3/data/NA12878/sequence_read/"
    "SRR622457_1.filt.fastq.gz";

constexpr std::array<RemoteSet, 19> kRemoteSets = {{
    {"na12891-8", "8 GiB of human reads without N", kGenomes, kNa12891, 85'899'345},
    {"na12891-8-rc", "those, then their reverse complements", kGenomes, "", 85'899'345},
    {"na12891-24", "24 GiB of human reads", kGenomes, kNa12891, 250'000'000},
    {"na12878-24", "24 GiB of another person's", kGenomes, kNa12878, 250'000'000},
    {"na12878-na12891", "na12878-24, then na12891-24", kGenomes, "", 250'000'000},
    {"pizza-dna", "200 MiB of DNA", kPizza, "http://pizzachili.di.unipi.it/texts/dna/dna.200MB.gz"},
    {"pizza-english", "200 MiB of English", kPizza,
     "http://pizzachili.di.unipi.it/texts/nlang/english.200MB.gz"},
    {"pizza-proteins", "200 MiB of proteins", kPizza,
     "http://pizzachili.di.unipi.it/texts/protein/proteins.200MB.gz"},
    {"pizza-sources", "200 MiB of source code", kPizza,
     "http://pizzachili.di.unipi.it/texts/code/sources.200MB.gz"},
    {"pizza-xml", "200 MiB of XML", kPizza,
     "http://pizzachili.di.unipi.it/texts/xml/dblp.xml.200MB.gz"},
    {"pizza-cere", "37 genomes of the yeast S. cerevisiae", kPizza,
     "http://pizzachili.dcc.uchile.cl/repcorpus/real/cere.gz", 0, 440},
    {"pizza-para", "36 genomes of the yeast S. paradoxus", kPizza,
     "http://pizzachili.dcc.uchile.cl/repcorpus/real/para.gz", 0, 410},
    {"pizza-ecoli", "23 genomes of E. coli", kPizza,
     "http://pizzachili.dcc.uchile.cl/repcorpus/real/Escherichia_Coli.gz", 0, 108},
    {"pizza-influenza", "78,041 influenza sequences", kPizza,
     "http://pizzachili.dcc.uchile.cl/repcorpus/real/influenza.gz", 0, 148},
    {"pizza-coreutils", "9 versions of GNU coreutils", kPizza,
     "http://pizzachili.dcc.uchile.cl/repcorpus/real/coreutils.gz", 0, 196},
    {"pizza-kernel", "36 versions of Linux", kPizza,
     "http://pizzachili.dcc.uchile.cl/repcorpus/real/kernel.gz", 0, 246},
    {"pizza-einstein-en", "versions of an English Wikipedia article", kPizza,
     "http://pizzachili.dcc.uchile.cl/repcorpus/real/einstein.en.txt.gz", 0, 446},
    {"pizza-einstein-de", "versions of a German Wikipedia article", kPizza,
     "http://pizzachili.dcc.uchile.cl/repcorpus/real/einstein.de.txt.gz", 0, 89},
    {"pizza-world-leaders", "editions of a list of world leaders", kPizza,
     "http://pizzachili.dcc.uchile.cl/repcorpus/real/world_leaders.gz", 0, 45},
}};

// Not the library's reader, which would keep all reads in memory and read the whole file.
void copy_first_reads(Stream fastq, std::uint64_t reads, bool with_n, const Sink& sink) {
  const std::string address = fastq.name();
  LineReader lines(std::move(fastq));
  const auto skip_line_of = [&](char mark) {
    if (lines.at_end() || lines.first_byte() != mark)
      throw DownloadError(
          fmt::format("{} is not FASTQ with {} such reads", address, support::with_commas(reads)));
    lines.skip_line();
  };
  std::string read;
  for (std::uint64_t taken = 0; taken < reads; read.clear()) {
    skip_line_of('@');
    lines.read_line([&](std::string_view piece) { read += piece; });
    skip_line_of('+');
    lines.skip_line();
    // The transfer stops before gzip's checksum, so this is the only check for damage.
    if (read.find_first_not_of("ACGTN") != std::string::npos)
      throw DownloadError(address + " is damaged: a read holds more than A, C, G, T and N");
    if (!with_n && read.find('N') != std::string::npos) continue;
    sink(read += '\n');
    ++taken;
  }
}

}  // namespace

std::span<const RemoteSet> remote_sets() { return kRemoteSets; }

const RemoteSet* find_remote(std::string_view name) {
  for (const RemoteSet& set : kRemoteSets) {
    if (set.name == name.substr(0, name.find(':'))) return &set;
  }
  return nullptr;
}

RemoteData::RemoteData(const RemoteSet& set, std::string_view name) try
    : set(set), reads(set.reads) {
  constexpr std::string_view kKey = ":reads=";
  const std::string_view setting = name.substr(set.name.size());
  if (setting.empty()) return;
  if (set.reads == 0) throw InvalidArgument("a text has no settings");
  if (!setting.starts_with(kKey)) throw InvalidArgument("the only setting is :reads=N");
  reads = support::parse_count(setting.substr(kKey.size()));
  if (reads == 0) throw InvalidArgument("reads must be above 0");
} catch (const InvalidArgument& error) {
  throw InvalidArgument(fmt::format("{}: {}", name, error.what()));
}

std::string RemoteData::name() const {
  return reads == set.reads ? std::string(set.name) : fmt::format("{}:reads={}", set.name, reads);
}

void RemoteData::make(const Sink& sink, const Notify& notify) const {
  const auto part = [&](std::string_view of) {
    return get(fmt::format("{}:reads={}", of, reads), notify);
  };
  if (set.name == "na12891-8-rc") {
    write_both_strands(name(), part("na12891-8"), sink);
  } else if (set.name == "na12878-na12891") {
    for (const char* person : {"na12878-24", "na12891-24"})
      for_each_string(part(person), [&](std::string& read) { sink(read += '\n'); });
  } else {
    notify(fmt::format("{}: downloading. Source: {}", name(), set.credit));
    download_packed(set.address, [&](Stream stream) {
      if (set.kind() == Kind::text) return copy(std::move(stream), sink);
      copy_first_reads(std::move(stream), reads, set.name != "na12891-8", sink);
    });
  }
}

}  // namespace bwtlab::datasets
