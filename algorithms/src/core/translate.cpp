#include "core/translate.hpp"

#include "core/bytes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

void translate(std::span<std::uint8_t> bytes, const ByteTable& table) {
  std::size_t at = 0;
#if !BWTLAB_PORTABLE
  // A shuffle looks up one block of 16 table entries, which is chosen by a byte's high nibble.
  std::array<std::uint8_t, 16> starts;
  std::size_t runs = 0;
  for (unsigned start = 0; start < table.size(); start += 16) {
    if ((load_word(&table[start]) | load_word(&table[start + 8])) != 0) starts[runs++] = start;
  }
  const hn::FixedTag<std::uint8_t, 32> tag;
  for (; at + hn::Lanes(tag) <= bytes.size(); at += hn::Lanes(tag)) {
    const auto old = hn::LoadU(tag, &bytes[at]);
    const auto low = old & hn::Set(tag, 15);
    auto entries = hn::Zero(tag);
    for (const std::uint8_t start : std::span(starts.data(), runs)) {
      entries =
          hn::IfThenElse((old ^ low) == hn::Set(tag, start),
                         hn::TableLookupBytes(hn::LoadDup128(tag, &table[start]), low), entries);
    }
    hn::StoreU(entries, tag, &bytes[at]);
  }
#endif
#pragma GCC unroll 8
  for (; at < bytes.size(); ++at) bytes[at] = table[bytes[at]];
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {

void translate_bytes(std::span<std::uint8_t> bytes, const ByteTable& table) {
  BWTLAB_DISPATCH(translate)(bytes, table);
}

}  // namespace bwtlab::detail
#endif
