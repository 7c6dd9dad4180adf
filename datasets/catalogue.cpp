#include "datasets/catalogue.hpp"

#include <array>

namespace bwtlab::datasets {
namespace {

constexpr std::string_view kChromosomeCredit =
    "The Genome Reference Consortium's GRCh37, as shipped with SMALT by Hannes Ponstingl, Wellcome "
    "Sanger Institute";

constexpr std::string_view kPacbioCredit =
    "PacBio sample reads, as shipped with wtdbg2 by Jue Ruan";

// The outputs came from libsais 2.10, and each agreed with at least one unrelated tool.
constexpr std::array<Dataset, 9> kCatalogue = {{
    {.name = "illumina",
     .kind = Kind::collection,
     .n = 7'300'000,
     .sigma = 6,
     .longest_lcp = 72,
     .description = "100,000 real short reads, with N",
     .package = "gasic-examples",
     .credit = "Sequence Read Archive run SRR059298, as shipped with GASiC by Martin S. Lindner, "
               "Robert Koch-Institut",
     .input_digest = "8c7ba5775d8656528d9aacd87778da1cd5060f29273324cb744f485a9713e7d2",
     .bwt_digest = "784afee02fe2afaf38387e0c32e490a835baacb97da0be7c3892f4cf3a086aa7",
     .lcp_digest = "bb063c21a29653367588ed33c5199cf3d3fd5bbab1733e68404d59dc6aed9403"},
    {.name = "proteins",
     .kind = Kind::collection,
     .n = 9'075'569,
     .sigma = 24,
     .longest_lcp = 5'375,
     .description = "20,000 protein sequences",
     .package = "mmseqs2-examples",
     .credit = "The UniProt Consortium's entries, as shipped by the MMseqs2 team",
     .input_digest = "c8c68aeca6cdeaabcc3be0cbef65f1a4984e09b15e5738ce2b46bd18ba00da17",
     .bwt_digest = "2f599d16b7f526c32e54b86c8c7c3816fcc52e84681422e09dca8f5b705d1c73",
     .lcp_digest = "b2e0bd635297edae68f43e0278993cb59222a16f01dc3f7a2b7f926cbc8193cf"},
    {.name = "english",
     .kind = Kind::text,
     .n = 39'952'322,
     .sigma = 100,
     .longest_lcp = 1'220,
     .description = "an English dictionary",
     .package = "dict-gcide",
     .credit = "The GNU Collaborative International Dictionary of English",
     .input_digest = "802beb667e1fb666203e750f1faea60d5c202ac5430c2083c4180494609f10a7",
     .bwt_digest = "d412a80488f6c590de0860cae6b5797484ef080c5382776f710265903b9c9c47",
     .lcp_digest = "95b34022106511779ae4f9dc6dff747af99bccecf6653a79b00a84bd23fe54d5"},
    {.name = "bacteria",
     .kind = Kind::collection,
     .n = 48'205'389,
     .sigma = 12,
     .longest_lcp = 79'444,
     .description = "16 related bacterial genomes, with a few IUPAC codes",
     .package = "ragout-examples",
     .credit = "Reference genomes shipped with Ragout by Mikhail Kolmogorov and others",
     .input_digest = "ed6ebeebe19d854c322cba5c0f21e0aa6008e8ef5c609edfa4c0fc5fe74c3148",
     .bwt_digest = "4364ad523fa464d39ff907f5b243fcc7fb7379f51b88b400bd960ea74c5a7fc2",
     .lcp_digest = "c26ad7d0251055751eaf01ddb74db6aaba1bac51f486a91ea7dd83b492ab46b9"},
    {.name = "chrx-n",
     .kind = Kind::text,
     .n = 69'999'931,
     .sigma = 6,
     .longest_lcp = 3'099'999,
     .description = "70 Mb of human chromosome X, with a run of 3.1 million N",
     .package = "smalt-examples",
     .credit = kChromosomeCredit,
     .input_digest = "8ef718ab89d8861f5b3edf79425c81496e120ee537074c34671c873342d0fdaa",
     .bwt_digest = "417d177ace12979745180bd99a918b8c1093ad074c138c5a5069db89f4791eda",
     .lcp_digest = "8aae6ecdd437ea0912cedba639e6aad1d72a104c343e81349a616ac7c87e644e"},
    {.name = "chrx",
     .kind = Kind::text,
     .n = 66'239'931,
     .sigma = 5,
     .longest_lcp = 51'821,
     .description = "chrx-n without its N",
     .package = "smalt-examples",
     .credit = kChromosomeCredit,
     .input_digest = "3206829689671897ba703327ac4433a5a150bada5728f149ada02106110dd34a",
     .bwt_digest = "66ed49ac9b025a365234793350e2af52f6c671cec0d74122f9f64c3bbc45c563",
     .lcp_digest = "a82c63816316ac0d11098c27e6d561a62f53e970b409beac54be494fff3d64c5"},
    {.name = "reads",
     .kind = Kind::collection,
     .n = 202'000'000,
     .sigma = 5,
     .longest_lcp = 100,
     .description = "2,000,000 simulated error-free reads of 100 bases from chrx",
     .package = "smalt-examples",
     .credit = kChromosomeCredit,
     .input_digest = "707cf7432cafd1bf049873698c228ab3f5c7186ad5bbce15e18b7412b1e6f0d8",
     .bwt_digest = "95049952c8429fc5d8f60af9bdea0ea00c816a28b022f1e124796132db81f8d6",
     .lcp_digest = "6aaae815f7fcd7ea2919a39f86821c3aa49f33436d85ed9d8d5ec17fb284f5b7"},
    {.name = "pacbio",
     .kind = Kind::collection,
     .n = 139'222'437,
     .sigma = 5,
     .longest_lcp = 307,
     .description = "16,890 real long reads of E. coli",
     .package = "wtdbg2-examples",
     .credit = kPacbioCredit,
     .input_digest = "75bffd0bbd8c34a0d7ca573e886e859d6a9c4eb995847da58f1e66865bd55103",
     .bwt_digest = "6570d432475a951ff5a94888bf421a45f7d508a7e9107f1aa75e1a6ce630b8bb",
     .lcp_digest = "d65bf483c642ba755953b8d595c390b8564a3b438d575e80181884c3c185779d"},
    {.name = "pacbio-1000",
     .kind = Kind::collection,
     .n = 130'964'834,
     .sigma = 5,
     .longest_lcp = 258,
     .description = "pacbio cut into pieces of 1,000 bases",
     .package = "wtdbg2-examples",
     .credit = kPacbioCredit,
     .input_digest = "575f706e51991d01f314f8ca7e052d106074f071c48ff938dd1ff6013e535032",
     .bwt_digest = "4e4588234f467af03644c251c658901e12348653b99fff8ba22f1d4b13a917d9",
     .lcp_digest = "353748cf8462a12e90994890a23ee3c6697a7be8d5a24e22aa00fba2525b3b92"},
}};

}  // namespace

std::span<const Dataset> catalogue() { return kCatalogue; }

const Dataset* find_dataset(std::string_view name) {
  for (const Dataset& dataset : kCatalogue) {
    if (dataset.name == name) return &dataset;
  }
  return nullptr;
}

}  // namespace bwtlab::datasets
