#include "rank/plane_block.hpp"

#include "core/plane_words-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

void unpack_blocks(const std::uint8_t* block, unsigned block_rows, unsigned skipped,
                   std::span<std::uint8_t> codes) {
  for (; !codes.empty(); block += 64, skipped = 0) {
    std::array<std::uint8_t, 128> partial;
    // Where a block has fewer rows, the next one overwrites the excess.
    const bool fits = skipped == 0 && codes.size() >= partial.size();
    std::uint8_t* const out = fits ? codes.data() : partial.data();
    for (std::size_t half = 0; half < 2; ++half) {
      const std::uint8_t* const words = block + 8 * half;
      unpack_word({load_word(words), load_word(words + 16), load_word(words + 32)},
                  out + 64 * half);
    }
    const std::size_t count = std::min<std::size_t>(codes.size(), block_rows - skipped);
    if (!fits) std::copy_n(&partial[skipped], count, codes.data());
    codes = codes.subspan(count);
  }
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {

void read_planes(const void* blocks, unsigned block_rows, const ByteTable& byte_of_code,
                 std::uint64_t first, std::span<std::uint8_t> out) {
  const auto* const block = static_cast<const std::uint8_t*>(blocks) + first / block_rows * 64;
  BWTLAB_DISPATCH(unpack_blocks)(block, block_rows, first % block_rows, out);
  translate_bytes(out, byte_of_code);
}

}  // namespace bwtlab::detail
#endif
