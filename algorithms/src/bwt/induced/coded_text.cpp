#include "bwt/induced/coded_text.hpp"

#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/parallel.hpp"
#include "core/translate.hpp"

namespace bwtlab::detail {

CodedText::CodedText(const Text& text, unsigned threads)
    : codes_(text.composition()), bytes_(text.size() + 2 * kMargin) {
  assert(codes_.size() <= 256);
  constexpr std::uint64_t kPiece = 2 << 20;
  ByteTable code_of{};
  std::ranges::copy(codes_.of_byte, code_of.begin());
  // The last code stays 0, even if the terminator's byte is a symbol too.
  const std::uint64_t symbols = size() - 1;
  parallel_for(threads, ceil_div(symbols, kPiece), [&](std::uint64_t piece, unsigned) {
    const std::uint64_t first = piece * kPiece;
    const std::span bytes(&bytes_[kMargin + first], std::min(kPiece, symbols - first));
    text.source().read(first, bytes);
    translate_bytes(bytes, code_of);
  });
}

}  // namespace bwtlab::detail
