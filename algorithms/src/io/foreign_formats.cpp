#include "io/foreign_formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <regex>

#include "bwtlab/io/file.hpp"

namespace bwtlab::detail {
namespace {

constexpr std::string_view kSeqret = "EMBOSS's `seqret {0} -outseq X.fa` gives its FASTA";
constexpr std::string_view kSamtools = "`samtools fasta {0}` gives its FASTA";
constexpr std::string_view kNoSequences = "give the FASTA file that it belongs to";

// clang-format off
constexpr auto kForeignFormats = std::to_array<ForeignFormat>({
    {"GenBank", R"(\s*LOCUS  |\S+ +Genetic Sequence Data Bank)", "gb gbk gbff genbank gp gpff", kSeqret},
    {"EMBL or UniProt", R"(\s*ID   )", "embl", kSeqret},
    {"Stockholm", R"(\s*# STOCKHOLM)", "sto stk", kSeqret},
    {"Clustal", R"(\s*(CLUSTAL|MUSCLE \())", "aln", kSeqret},
    {"PHYLIP", R"(\s*\d+[ \t]+\d+[ A-Z]*[\r\n]\s*\S+[ \t]+([A-Z?-]{4}|[acgtn-]{4}))", "phy phylip", kSeqret},
    {"NEXUS", R"(\s*#(NEXUS|nexus))", "nex nexus", kSeqret},
    {"PIR", R"(\s*>(P1|F1|[DR][LC]|N[13]);\S*\s*\n(\r?\n|.*\w[ :,_]\w.*\s+[A-Z-]))", "pir", kSeqret},
    {"MSF", R"(!![NA]A_MULTIPLE|[^]* MSF: +\d)", "msf", kSeqret},
    {"an ab1 or SCF trace", R"(ABIF\x00|\.scf\x00)", "ab1 abi scf", kSeqret},
    {"a file of SnapGene or a word processor", R"(\x09\x00{3}\x0ESnapGene|\{\\rtf1)", "rtf doc", "save it as FASTA in plain text"},
    {"HDF5 or POD5", R"(\x89HDF|\x8BPOD)", "fast5 pod5", "a basecaller gives its FASTA or FASTQ"},
    {"GFA", R"((#.*\n)*(H\t\w\w:|S\t\S+\t))", "gfa", "`gfatools gfa2fa {0}` gives its FASTA"},
    {"MAF", R"((track .*\s+)?##maf|a score=)", "maf", "bx-python's `maf_to_fasta.py < {0}` gives its FASTA"},
    {"2bit", R"(\x43\x27\x41\x1A|\x1A\x41\x27\x43)", "2bit", "`twoBitToFa {0} X.fa` gives its FASTA"},
    {"SAM", R"(@(HD|SQ|RG|PG|CO)\t|\S+\t\d+\t\S+\t\d+\t\d+\t(\*|\d+[MIDNSHP=X]))", "sam", kSamtools},
    {"BAM or CRAM", R"(BAM\x01|CRAM[\x01-\x04])", "bam cram", kSamtools},
    {"SFF", R"(\.sff\x00)", "sff", "`sffinfo -s {0}` gives its FASTA"},
    {"SRA", R"(NCBI\.sra)", "sra", "`fasterq-dump --fasta {0}` gives its FASTA"},
    {"GFF or VCF", "##gff|##fileformat=VCF", "gff gff3 gtf vcf bcf", kNoSequences},
    {"an index of samtools or an aligner", "", "fai gzi bai crai csi tbi amb ann pac sa mmi bt2 ht2", kNoSequences},
    {"a tar archive", R"([^]{257}ustar(\x00|  \x00)|[^]{99}\x00([0-7 ]{7}\x00){3})", "tar tgz", "unpack it with `tar -xf {0}`, and name its FASTA files"},
    {"a zip archive", R"(PK\x03\x04)", "zip", "unpack it with `unzip {0}`, and name its FASTA files"},
    {"a 7z or RAR archive", R"(7z\xBC\xAF|Rar!\x1A)", "7z rar", "unpack it with `7z x {0}`, and name its FASTA files"},
    {"compressed with lzma", R"(\x5D\x00\x00)", "lzma", "pipe in its FASTA with `xz -dc {0}`"},
    {"compressed with lz4", R"(\x04\x22\x4D\x18)", "lz4", "pipe in its FASTA with `lz4 -dc {0}`"},
    {"compressed with lzip", R"(LZIP\x01)", "lz", "pipe in its FASTA with `lzip -dc {0}`"},
    {"compressed with compress", R"(\x1F\x9D)", "", "pipe in its FASTA with `gzip -dc {0}`"},
    {"UTF-16 without a byte-order mark, or UTF-32", R"(\x00?([\t\n\r -~]\x00){4})", "", "`iconv -f UTF-16LE -t UTF-8 {0}` gives plain FASTA or lines; so may UTF-16BE or UTF-32"},
    {"an index of ropebwt in the FMD format", R"(RLD\x03)", "fmd", "`bwtlab convert {0} --from fmd -o X.bwt` gives its BWT", true},
    {"an index of ropebwt in the FMR or BRE format", R"(RB\x02|BRE\x01)", "fmr", "pipe `ropebwt3 build -i {0}` into `bwtlab convert - --from ropebwt`", true},
    {"another program's BWT", "", "ebwt rl_bwt heads", "`bwtlab convert {0} --from TOOL` reads it"},
    {"an index that is damaged, or another program's", "", "idx", "build it again from its FASTA"},
});
// clang-format on

}  // namespace

std::string ForeignFormat::describe(std::string_view file) const {
  return fmt::format("this is {}: {}", name, fmt::format(fmt::runtime(advice), as_argument(file)));
}

const ForeignFormat* format_by_signature(std::string_view head) {
  // std::regex recurses for each byte, so limit the length.
  head = head.substr(0, 400);
  static const auto kSignatures = [] {
    std::vector<std::regex> all;
    for (const ForeignFormat& format : kForeignFormats)
      all.emplace_back(format.signature.begin(), format.signature.end());
    return all;
  }();
  for (std::size_t at = 0; at < kSignatures.size(); ++at) {
    using namespace std::regex_constants;
    if (std::regex_search(head.begin(), head.end(), kSignatures[at],
                          match_continuous | match_not_null))
      return &kForeignFormats[at];
  }
  return nullptr;
}

const ForeignFormat* format_by_ending(const std::filesystem::path& path) {
  const auto* const found = std::ranges::find_if(kForeignFormats, [&](const ForeignFormat& format) {
    return has_ending(path, format.endings);
  });
  return found == kForeignFormats.end() ? nullptr : found;
}

}  // namespace bwtlab::detail
