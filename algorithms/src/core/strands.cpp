#include "bwtlab/core/strands.hpp"

#include <algorithm>

#include "bwtlab/core/alphabet.hpp"
#include "bwtlab/core/error.hpp"
#include "core/both_strands.hpp"

namespace bwtlab {
namespace {

// 0 for a byte that is no nucleotide.
constexpr auto kComplements = [] {
  constexpr std::string_view kBases = "ACGTNRYKMSWBVDHacgtnrykmswbvdh";
  constexpr std::string_view kPartners = "TGCANYRMKSWVBHDtgcanyrmkswvbhd";
  std::array<std::uint8_t, 256> complements{};
  for (std::size_t at = 0; at < kBases.size(); ++at) complements[kBases[at]] = kPartners[at];
  return complements;
}();

constexpr std::size_t kStrandPiece = 256 << 10;

// The counts of the symbols that are neither nucleotides nor gaps.
ByteCounts strays_of(ByteCounts counts) {
  for (unsigned byte = 0; byte < 256; ++byte) counts[byte] *= kComplements[byte] == 0 ? 1 : 0;
  for (const unsigned char gap : std::string_view("Xx-.*?")) counts[gap] = 0;
  return counts;
}

}  // namespace

bool is_nucleotides(const Composition& composition) {
  if (composition.nature) return composition.nature->is_dna;
  // Such strays are a third of a protein's symbols, and a quarter of RNA's.
  constexpr std::uint64_t kBasesForEachStray = 9;
  const ByteCounts strays = strays_of(composition.counts);
  std::uint64_t bases = 0;
  std::uint64_t others = 0;
  for (unsigned byte = 0; byte < 256; ++byte) {
    bases += kComplements[byte] == 0 ? 0 : composition.counts[byte];
    others += strays[byte];
  }
  return bases >= kBasesForEachStray * others;
}

std::string reverse_complement(std::string_view symbols) {
  std::string reversed(symbols.rbegin(), symbols.rend());
  for (char& symbol : reversed) {
    const std::uint8_t partner = kComplements[static_cast<std::uint8_t>(symbol)];
    symbol = partner == 0 ? symbol : static_cast<char>(partner);
  }
  return reversed;
}

Text with_both_strands(const Text& text) {
  require_nucleotides(text.composition());
  detail::TextBuilder builder;
  detail::BothStrands(builder).add_text(text, [](std::uint64_t) { return true; });
  Text both = builder.finish(Kind::collection, {});
  both.set_nature({{true, Strands::both, text.composition().nature.value_or(Nature{}).fold_case}});
  return both;
}

namespace detail {

void BothStrands::append(Bytes symbols) {
  sink_.append(symbols);
  end_ += as_chars(symbols);
  if (end_.size() < kStrandPiece) return;
  (start_ ? *start_ : start_.emplace()).append(as_bytes(end_));
  end_.clear();
}

void BothStrands::end_string() {
  sink_.end_string();
  sink_.append(as_bytes(reverse_complement(end_)));
  end_.clear();
  if (start_) {
    start_->end_string();
    const Text start = std::exchange(start_, std::nullopt)->finish(Kind::text, {});
    std::vector<std::uint8_t> piece;
    for (std::uint64_t left = start.size() - 1; left > 0;) {
      piece.resize(std::min(left, kStrandPiece));
      start.source().read(left -= piece.size(), piece);
      sink_.append(as_bytes(reverse_complement(as_chars(piece))));
    }
  }
  sink_.end_string();
}

bool may_have_both_strands(const Composition& composition) {
  bool is_even = composition.strings % 2 == 0 && is_nucleotides(composition);
  for (unsigned byte = 0; byte < 256; ++byte) {
    is_even &= kComplements[byte] == 0 ||
               composition.counts[byte] == composition.counts[kComplements[byte]];
  }
  return is_even;
}

std::optional<Nature> evident_nature(const Composition& composition) {
  if (composition.nature || may_have_both_strands(composition)) return composition.nature;
  return nature_by_symbols(composition);
}

Nature nature_by_symbols(const Composition& composition) {
  const bool is_dna = is_nucleotides(composition);
  return Nature{
      .is_dna = is_dna,
      .fold_case = is_dna && composition.kind == Kind::collection && !composition.has_lower_case()};
}

}  // namespace detail

bool is_nucleotide(char symbol) { return kComplements[static_cast<std::uint8_t>(symbol)] != 0; }

void require_nucleotides(const Composition& composition) {
  if (is_nucleotides(composition)) return;
  const ByteCounts strays = strays_of(composition.counts);
  const auto* const commonest = std::ranges::max_element(strays);
  const std::string why =
      *commonest == 0 ? ""
                      : ", as " + describe_byte(commonest - strays.begin()) + " is no nucleotide";
  throw InvalidInput("only DNA has two strands, and this was not read as DNA" + why +
                     "; if it is DNA, build with --alphabet dna");
}

}  // namespace bwtlab
