#include "lcp/sweeps/short_values.hpp"

#include "core/bytes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

// `first` starts a word.
template <class Value>
void decode_counters(std::span<const BitVector> planes, std::uint8_t least, std::uint64_t first,
                     std::span<Value> values) {
  const hn::CappedTag<std::uint8_t, 64> tag;
  alignas(64) std::array<std::uint8_t, 4096> bytes;
  for (std::size_t done = 0; done < values.size(); done += bytes.size()) {
    const std::size_t count = std::min(bytes.size(), values.size() - done);
    for (std::size_t at = 0; at < count; at += hn::Lanes(tag)) {
      auto counters = hn::Zero(tag);
      // Decodes the Gray code: each bit is the parity of the code from that bit up.
      std::uint64_t parity = 0;
      for (std::size_t plane = planes.size(); plane-- > 0;) {
        parity ^= planes[plane].words()[(first + done + at) / 64] >> at % 64;
        const auto odd = hn::LoadMaskBits(tag, reinterpret_cast<const std::uint8_t*>(&parity));
        counters += counters + hn::IfThenElseZero(odd, hn::Set(tag, 1));
      }
      hn::Store(counters + hn::Set(tag, least), tag, &bytes[at]);
    }
    std::copy_n(bytes.data(), count, &values[done]);
  }
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {

BitVector& ShortValues::plane_for_next_sweep() {
  assert(sweeps_ < kMostSweeps);
  const unsigned plane = std::countr_zero(++sweeps_);
  return plane < planes_.size() ? planes_[plane] : planes_.emplace_back(n_);
}

template <class Value>
void ShortValues::move_to(Value* values, unsigned threads) {
  constexpr std::uint64_t kPartRows = 1 << 20;
  // The rows of one huge page of each plane, which are freed together.
  constexpr std::uint64_t kWaveRows = 1 << 24;
  for (std::uint64_t wave = 0; wave < n_; wave += kWaveRows) {
    const std::uint64_t end = std::min(n_, wave + kWaveRows);
    parallel_for(threads, ceil_div(end - wave, kPartRows), [&](std::uint64_t part, unsigned) {
      const std::uint64_t first = wave + part * kPartRows;
      BWTLAB_DISPATCH(decode_counters<Value>)
      (planes_, least_, first, {values + first, std::min(kPartRows, end - first)});
    });
    for (BitVector& plane : planes_) plane.release_front(end);
  }
  planes_.clear();
  for (const auto& [row, lcp] : std::exchange(listed_, {})) values[row] = lcp;
}

template void ShortValues::move_to(std::uint8_t*, unsigned);
template void ShortValues::move_to(std::uint16_t*, unsigned);
template void ShortValues::move_to(std::uint32_t*, unsigned);
template void ShortValues::move_to(std::uint64_t*, unsigned);

}  // namespace bwtlab::detail
#endif
