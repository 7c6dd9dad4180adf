#include "rank/byte_samples.hpp"

#include <array>

namespace bwtlab::detail {

void write_samples(Bytes codes, unsigned shift, unsigned columns, std::uint64_t count,
                   std::uint16_t* samples, std::span<std::uint64_t> totals) {
  // Several tables, so that in a run of one symbol an increment need not wait for the one before.
  constexpr unsigned kTables = 4;
  alignas(64) std::array<std::array<std::uint16_t, 256>, kTables> tables{};
  const auto counted = [&](unsigned code) {
    std::uint32_t sum = 0;
    for (const auto& table : tables) sum += table[code];
    return sum;
  };
  for (std::uint64_t sample = 0; sample < count; ++sample, samples += columns) {
    for (unsigned code = 0; code < columns; ++code) samples[code] = counted(code);
    const std::uint64_t end = std::min<std::uint64_t>(codes.size(), (sample + 1) << shift);
    std::uint64_t at = sample << shift;
    for (; at + 16 <= end; at += 16) {
#pragma GCC unroll 16
      for (unsigned step = 0; step < 16; ++step) ++tables[step % kTables][codes[at + step]];
    }
    for (; at < end; ++at) ++tables[0][codes[at]];
  }
  for (unsigned code = 0; code < totals.size(); ++code) totals[code] = counted(code % 256);
}

}  // namespace bwtlab::detail
